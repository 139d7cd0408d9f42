// The page's only way to the game: its rules, its files and its storage.

/** @import { Changes, Command, Game, Reply } from "./protocol.js" */

const RETRY_TIME = 1000;
export const LARGEST_FILE = 100e6;

/** The connection broke and is back. The command may or may not have arrived. */
export class Interrupted extends Error {}
export class TooLarge extends Error {}

/** What the page needs of a game, wherever that runs. @typedef {Pick<LoopbackEngine, keyof LoopbackEngine>} Engine */

/** For a game that runs as a program, and serves this page. */
export class LoopbackEngine {
	/** Commands go one at a time, so that they arrive in order. @type {Promise<unknown>} */
	#queue = Promise.resolve();
	/** @type {{command: "read", lines: number} | null} */
	#unsentRead = null;
	/** @type {Promise<void> | null} */
	#reconnection = null;
	#onConnection;

	/** @param {(connected: boolean) => void} onConnection */
	constructor(onConnection) {
		this.#onConnection = onConnection;
	}

	/** @returns {Promise<Game>} */
	game() {
		return this.#persist(() => json("game"));
	}

	/** @param {Command} command @returns {Promise<Reply>} */
	play(command) {
		this.#unsentRead = null;
		return this.#enqueue(async () => {
			try {
				return await post(command);
			} catch {
				await this.#reconnect();
				throw new Interrupted();
			}
		});
	}

	/** Says how far the player has read. A count that has not gone yet is replaced. @param {number} lines */
	read(lines) {
		if (this.#unsentRead) {
			this.#unsentRead.lines = lines;
			return;
		}
		const command = (this.#unsentRead = { command: /** @type {const} */ ("read"), lines });
		this.#enqueue(() => {
			if (this.#unsentRead === command) this.#unsentRead = null;
			return this.#persist(() => post(command));
		});
	}

	async quit() {
		this.#onConnection = () => {};
		// The program may be gone before it replies.
		await this.#enqueue(() => post({ command: "quit" })).catch(() => {});
	}

	/** For streaming. @param {number} file */
	address(file) {
		return `files/${file}`;
	}

	/** @param {number} file */
	async file(file) {
		const response = await this.#persist(() => fetch(this.address(file)));
		if (Number(response.headers.get("content-length")) > LARGEST_FILE) {
			await response.body?.cancel();
			throw new TooLarge();
		}
		return (await checked(response)).blob();
	}

	/** @returns {Promise<{name: string, modified: number}[]>} */
	async entries() {
		return (await json("store")).entries;
	}

	/** @param {string} name */
	async get(name) {
		const response = await fetch(`store/${name}`);
		return response.status === 404 ? null : (await checked(response)).text();
	}

	/** @param {string} name @param {string} body */
	async put(name, body) {
		// `keepalive` outlives a closing tab, but browsers allow it only for small bodies.
		await checked(await fetch(`store/${name}`, { method: "PUT", body, keepalive: body.length < 15_000 }));
	}

	/** @param {string} name */
	async remove(name) {
		const response = await fetch(`store/${name}`, { method: "DELETE" });
		if (response.status !== 404) await checked(response);
	}

	/** Waits for a build later than that version. @param {number} after @returns {Promise<Changes>} */
	changes(after) {
		return this.#persist(() => json(`changes?after=${after}`));
	}

	/** @template T @param {() => Promise<T>} request */
	#enqueue(request) {
		const reply = this.#queue.then(request);
		this.#queue = reply.catch(() => {});
		return reply;
	}

	/** For requests that are safe to repeat. @template T @param {() => Promise<T>} request */
	async #persist(request) {
		for (;;) {
			try {
				return await request();
			} catch {
				await this.#reconnect();
			}
		}
	}

	#reconnect() {
		return (this.#reconnection ??= (async () => {
			this.#onConnection(false);
			do await new Promise((resolve) => setTimeout(resolve, RETRY_TIME));
			while (!(await json("game").catch(() => null)));
			this.#reconnection = null;
			this.#onConnection(true);
		})());
	}
}

/** @param {Response} response */
async function checked(response) {
	if (!response.ok) throw new Error((await response.text()) || response.statusText);
	return response;
}

/** @param {string} address */
async function json(address) {
	return (await checked(await fetch(address))).json();
}

/** @param {Command} command @returns {Promise<Reply>} */
async function post(command) {
	const headers = { "content-type": "application/json" };
	const response = await fetch("play", { method: "POST", headers, body: JSON.stringify(command) });
	return response.ok ? response.json() : { refused: (await response.text()) || response.statusText };
}
