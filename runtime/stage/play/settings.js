// What the player has set, and what they have read. Both last from one run to the next if storage allows.

import { hash } from "../hash.js";

/** @import { Engine } from "../engine.js" */
/** @import { SpeechEvent } from "../protocol.js" */

const DEFAULTS = { textSpeed: 2, autoSpeed: 2, music: 80, sounds: 90, blips: 80, skipUnread: false, calm: false };
/** Times for each letter, as multiples of the usual. */
export const TEXT_SPEEDS = [2, 1.4, 1, 0.6, 0.3, 0];
export const AUTO_SPEEDS = [2, 1.4, 1, 0.7, 0.45];
const MOST = {
	textSpeed: TEXT_SPEEDS.length - 1,
	autoSpeed: AUTO_SPEEDS.length - 1,
	music: 100,
	sounds: 100,
	blips: 100,
};
const WRITE_DELAY = 1000;

/** @typedef {keyof MOST} Level */

/** Undefined if it is missing or damaged. @param {Engine} engine @param {string} name */
export async function stored(engine, name) {
	try {
		return JSON.parse((await engine.get(name)) ?? "null") ?? undefined;
	} catch {
		return undefined;
	}
}

export class Settings {
	values = { ...DEFAULTS };
	/** @type {(() => void)[]} */
	#listeners = [];
	#reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
	/** @type {Promise<unknown>} */
	#writing = Promise.resolve();
	#engine;

	/** @param {Engine} engine */
	constructor(engine) {
		this.#engine = engine;
	}

	/** @param {Level} level */
	static most(level) {
		return MOST[level];
	}

	get calm() {
		return this.values.calm || this.#reducedMotion.matches;
	}

	async load() {
		const found = (await stored(this.#engine, "settings.json")) ?? {};
		for (const [name, usual] of Object.entries(DEFAULTS)) {
			const value = found[name];
			const isLevel = Number.isInteger(value) && value >= 0 && value <= MOST[/** @type {Level} */ (name)];
			if (typeof usual === "boolean" ? typeof value === "boolean" : isLevel) this.set(name, value);
		}
	}

	/** @param {string} name @param {number | boolean} value */
	set(name, value) {
		this.values = { ...this.values, [name]: value };
		this.#listeners.forEach((listener) => listener());
	}

	/** Without storage, settings still hold until the page closes. */
	store() {
		const write = () => this.#engine.put("settings.json", JSON.stringify(this.values)).catch(() => {});
		this.#writing = this.#writing.then(write);
	}

	/** @param {() => void} listener */
	onChange(listener) {
		this.#listeners.push(listener);
	}
}

/** Lines are known by their words, so they stay read when a script is edited around them. */
export class ReadText {
	/** @type {Set<number>} */
	#lines = new Set();
	#timer = 0;
	#engine;

	/** @param {Engine} engine */
	constructor(engine) {
		this.#engine = engine;
		document.addEventListener("visibilitychange", () => this.store());
	}

	async load() {
		const found = await stored(this.#engine, "read.json");
		if (Array.isArray(found)) found.forEach((line) => this.#lines.add(line));
	}

	/** Gives whether it had been read before. @param {SpeechEvent} speech */
	mark({ speaker, text }) {
		const line = hash(text, hash(speaker ?? "")) * 0x10000 + (hash(text) & 0xffff);
		if (this.#lines.has(line)) return true;
		this.#lines.add(line);
		this.#timer ||= setTimeout(() => this.store(), WRITE_DELAY);
		return false;
	}

	async store() {
		if (!this.#timer) return;
		clearTimeout(this.#timer);
		this.#timer = 0;
		await this.#engine.put("read.json", JSON.stringify([...this.#lines])).catch(() => {});
	}
}
