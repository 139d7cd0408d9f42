// The page's way to a game that runs inside it.

/** @import { Engine } from "../engine.js" */
/** @import { Changes, Command, Game, Reply } from "../protocol.js" */
/** @import { Machine } from "./machine.js" */

import { LARGEST_FILE, TooLarge } from "../engine.js";
import { words } from "../words.js";
import { GameStorage } from "./storage.js";

/**
 * @typedef {object} Setup What the compiler puts in the page.
 * @property {Game} game
 * @property {string} name The game's name, for its storage.
 * @property {string[] | null} addresses Of the assets, unless they are in the page.
 * @property {Record<string, string>} modules Their text, by path.
 */

/** @implements {Engine} */
export class PageEngine {
	#setup;
	#machine;
	#embedded;
	#warn;
	#storage;
	#hasWarned = false;
	/** Counts the commands that move the game, so that one which was overtaken can tell. */
	#moves = 0;
	/** @type {Map<number, string>} */
	#addresses = new Map();

	/**
	 * @param {Setup} setup @param {Machine} machine
	 * @param {(file: number) => Blob} embedded @param {(message: string) => void} warn
	 */
	constructor(setup, machine, embedded, warn) {
		this.#setup = setup;
		this.#machine = machine;
		this.#embedded = embedded;
		this.#warn = warn;
		this.#storage = new GameStorage(setup.name, (save) => machine.owns(save));
	}

	async game() {
		return this.#setup.game;
	}

	/** @param {Command} command @returns {Promise<Reply>} */
	async play(command) {
		if (command.command === "more") {
			const moves = this.#moves;
			// An endless loop asks for more for ever, and the page must get a turn in between.
			await new Promise((resolve) => setTimeout(resolve));
			if (moves !== this.#moves) return { events: [] };
		}
		const reply = this.#obey(command);
		if (reply.events && command.command !== "more" && command.command !== "locale") {
			this.#moves++;
			this.#saveAutomatically();
		}
		return reply;
	}

	/** @param {number} lines */
	read(lines) {
		this.#obey({ command: "read", lines });
		this.#saveAutomatically();
	}

	/** A page has no program to end, so this goes back to the title screen. @returns {Promise<void>} */
	quit() {
		return new Promise(() => location.reload());
	}

	/** @param {Command} command @returns {Reply} */
	#obey(command) {
		try {
			return this.#machine.obey(command, seed());
		} catch {
			return { refused: words.outOfMemory };
		}
	}

	#saveAutomatically() {
		const { save } = this.#obey({ command: "save" });
		try {
			if (save) this.#storage.putAutomatic(save);
		} catch {
			if (!this.#hasWarned) this.#warn(words.noStorage);
			this.#hasWarned = true;
		}
	}

	/** @param {number} file */
	address(file) {
		const address =
			this.#setup.addresses?.[file] ?? this.#addresses.get(file) ?? URL.createObjectURL(this.#typed(file));
		this.#addresses.set(file, address);
		return address;
	}

	/** @param {number} file */
	async file(file) {
		const { addresses, game } = this.#setup;
		if (game.files[file].length > LARGEST_FILE) throw new TooLarge();
		if (!addresses) return this.#typed(file);
		if (location.protocol === "file:") this.#warn(words.needsHost);
		const response = await fetch(addresses[file]);
		if (!response.ok) throw new Error(response.statusText);
		return this.#typed(file, await response.blob());
	}

	/** A host guesses types from names, and the manifest knows them. @param {number} file */
	#typed(file, blob = this.#embedded(file)) {
		return blob.slice(0, blob.size, this.#setup.game.files[file].type);
	}

	async entries() {
		return this.#storage.entries();
	}

	/** @param {string} name */
	async get(name) {
		return this.#storage.get(name);
	}

	/** @param {string} name @param {string} text */
	async put(name, text) {
		try {
			this.#storage.put(name, text);
		} catch (cause) {
			throw new Error(words.noStorage, { cause });
		}
	}

	/** @param {string} name */
	async remove(name) {
		this.#storage.remove(name);
	}

	/** A built game never changes. @returns {Promise<Changes>} */
	changes() {
		return new Promise(() => {});
	}
}

/** `?seed=N` in the address does what `--seed N` does. */
function seed() {
	const given = new URLSearchParams(location.search).get("seed") ?? "";
	return /^\d+$/.test(given) ? BigInt(given) : crypto.getRandomValues(new BigUint64Array(1))[0];
}
