/** Remembers what was loaded last, up to a total size. @template Value */
export class Cache {
	/** Oldest first. @type {Map<number, {value: Promise<Value>, size: number}>} */
	#entries = new Map();
	#load;
	#sizeOf;
	#limit;

	/** @param {(file: number) => Promise<Value>} load @param {(value: Value) => number} sizeOf @param {number} limit */
	constructor(load, sizeOf, limit) {
		this.#load = load;
		this.#sizeOf = sizeOf;
		this.#limit = limit;
	}

	/** @param {number} file */
	get(file) {
		const entry = this.#entries.get(file) ?? this.#begin(file);
		this.#entries.delete(file);
		this.#entries.set(file, entry);
		return entry.value;
	}

	clear() {
		this.#entries.clear();
	}

	/** @param {number} file */
	#begin(file) {
		const entry = { value: this.#load(file), size: 0 };
		entry.value.then(
			(value) => {
				entry.size = this.#sizeOf(value);
				this.#trim();
			},
			() => this.#entries.get(file) === entry && this.#entries.delete(file),
		);
		return entry;
	}

	#trim() {
		let total = [...this.#entries.values()].reduce((sum, { size }) => sum + size, 0);
		for (const [file, { size }] of this.#entries) {
			if (total <= this.#limit || this.#entries.size === 1) return;
			this.#entries.delete(file);
			total -= size;
		}
	}
}
