// Every wait of the script, and the player's ways to shorten one.

/** Thrown out of a wait when a load or an undo has replaced the play that was waiting. */
export class Cancelled extends Error {}

/** Long enough for each skipped line to be drawn. */
const SKIPPED_LINE_TIME = 20;
const LONGEST_TIMEOUT = 2 ** 31 - 1;

export class Pacer {
	/** @type {"manual" | "auto" | "skip"} */
	#mode = "manual";
	#cancellations = 0;
	#presses = 0;
	#pauses = 0;
	#pausedAt = 0;
	#timePaused = 0;
	#wake = () => {};
	onMode = () => {};

	get mode() {
		return this.#mode;
	}

	set mode(mode) {
		this.#mode = mode;
		this.onMode();
		this.#wake();
	}

	get skipping() {
		return this.#mode === "skip";
	}

	/** A clock that stands still during a pause. */
	now() {
		return (this.#pauses ? this.#pausedAt : performance.now()) - this.#timePaused;
	}

	/** The player wants to go on. */
	press() {
		this.#presses++;
		this.#wake();
	}

	cancel() {
		this.#cancellations++;
		this.#wake();
	}

	/** No wait ends until the function that this gives is called. */
	pause() {
		if (this.#pauses++ === 0) this.#pausedAt = performance.now();
		return () => {
			if (--this.#pauses === 0) this.#timePaused += performance.now() - this.#pausedAt;
			this.#wake();
		};
	}

	/** A wait that only skipping shortens. @param {number} time */
	wait(time) {
		return this.#sleep(() => (this.skipping ? 0 : time), false);
	}

	/** A wait that a press ends too. Gives whether one did. @param {number} time */
	linger(time) {
		return this.#sleep(() => (this.skipping ? 0 : time), true);
	}

	/** A wait that nothing shortens. @param {number} time */
	hold(time) {
		return this.#sleep(() => time, false);
	}

	/** Waits for a press, and gives whether there was one. @param {number} autoTime */
	proceed(autoTime) {
		return this.#sleep(() => ({ manual: Infinity, auto: autoTime, skip: SKIPPED_LINE_TIME })[this.#mode], true);
	}

	/** @template T @param {Promise<T>} promise */
	async until(promise) {
		let time = Infinity;
		const settle = () => {
			time = 0;
			this.#wake();
		};
		promise.then(settle, settle);
		await this.#sleep(() => time, false);
		return promise;
	}

	/** @param {() => number} length Asked again whenever anything changes. @param {boolean} endsAtPress */
	async #sleep(length, endsAtPress) {
		const [start, presses, cancellations] = [this.now(), this.#presses, this.#cancellations];
		for (;;) {
			if (cancellations !== this.#cancellations) throw new Cancelled();
			const pressed = endsAtPress && presses !== this.#presses;
			const left = this.#pauses ? Infinity : pressed ? 0 : length() - (this.now() - start);
			if (left <= 0) return pressed;
			await new Promise((resolve) => {
				const timer = left < Infinity ? setTimeout(resolve, Math.min(Math.ceil(left), LONGEST_TIMEOUT)) : 0;
				this.#wake = () => resolve(clearTimeout(timer));
			});
		}
	}
}
