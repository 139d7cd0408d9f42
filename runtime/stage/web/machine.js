// Calls into the core, which runs as WebAssembly. `build/engine.rs` is the other side.

/** @import { Command, Reply } from "../protocol.js" */

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {() => number} buffer
 * @property {() => number} open
 * @property {(seed: bigint) => number} obey
 * @property {() => number} owns
 */

export class Machine {
	#exports;

	/** @param {Exports} exports */
	constructor(exports) {
		this.#exports = exports;
	}

	/** @param {BufferSource} engine @param {ArrayBuffer} program */
	static async open(engine, program) {
		const { instance } = await WebAssembly.instantiate(engine);
		const machine = new Machine(/** @type {Exports} */ (/** @type {unknown} */ (instance.exports)));
		machine.#pass(new Uint8Array(program));
		if (!machine.#exports.open()) throw new Error("the program is damaged");
		return machine;
	}

	/** @param {Command} command @param {bigint} seed For a new game. @returns {Reply} */
	obey(command, seed) {
		this.#pass(new TextEncoder().encode(JSON.stringify(command)));
		const length = this.#exports.obey(seed);
		return JSON.parse(new TextDecoder().decode(this.#view(this.#exports.buffer(), length)));
	}

	/** Whether that is a save of this game. @param {string} save */
	owns(save) {
		this.#pass(new TextEncoder().encode(save));
		return Boolean(this.#exports.owns());
	}

	/** @param {Uint8Array} bytes */
	#pass(bytes) {
		this.#view(this.#exports.reserve(bytes.length), bytes.length).set(bytes);
	}

	/** Addresses come as signed numbers. @param {number} address @param {number} length */
	#view(address, length) {
		return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length >>> 0);
	}
}
