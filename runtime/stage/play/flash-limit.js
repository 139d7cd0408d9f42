/** A flash is two changes of the whole picture, there and back, and three a second is the limit. */
const MOST_CHANGES = 6;
const WINDOW = 1000;

export class FlashLimit {
	/** When the last changes were. @type {number[]} */
	#times = [];

	/** How long until so many changes are allowed. @param {number} changes @param {number} now */
	delay(changes, now) {
		return Math.max((this.#times.at(changes - MOST_CHANGES - 1) ?? -Infinity) + WINDOW - now, 0);
	}

	/** @param {number[]} times */
	count(...times) {
		this.#times = [...this.#times, ...times].sort((first, second) => first - second).slice(-MOST_CHANGES);
	}
}
