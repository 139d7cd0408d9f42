// A web game's saves and settings. A site's storage is shared by all its games, and may be missing or full.

const AUTOMATIC = "auto.save";

export class GameStorage {
	#prefix;

	/**
	 * Takes the place that is named after the game, unless that has another game's saves. A game that was
	 * renamed keeps the place that has its own.
	 * @param {string} name @param {(save: string) => boolean} isOwn
	 */
	constructor(name, isOwn) {
		/** @param {string} prefix */
		const holdsOwn = (prefix) => {
			const save = read(prefix + AUTOMATIC);
			return save === null ? null : isOwn(save.text);
		};
		let named = `aacs/${name}/`;
		for (let count = 2; holdsOwn(named) === false; count++) named = `aacs/${name}-${count}/`;
		const prefixes = keys().flatMap((key) => key.match(/^aacs\/[^/]+\//) ?? []);
		this.#prefix = prefixes.includes(named) ? named : ([...new Set(prefixes)].sort().find(holdsOwn) ?? named);
	}

	entries() {
		const own = keys().filter((key) => key.startsWith(this.#prefix));
		return own.map((key) => ({ name: key.slice(this.#prefix.length), modified: read(key)?.modified ?? 0 }));
	}

	/** @param {string} name */
	get(name) {
		return read(this.#prefix + name)?.text ?? null;
	}

	/** Throws if it cannot be kept. @param {string} name @param {string} text */
	put(name, text) {
		localStorage.setItem(this.#prefix + name, `${Date.now()} ${text}`);
	}

	/** @param {string} save */
	putAutomatic(save) {
		this.put(AUTOMATIC, save);
	}

	/** @param {string} name */
	remove(name) {
		localStorage.removeItem(this.#prefix + name);
	}
}

function keys() {
	try {
		return Object.keys(localStorage);
	} catch {
		return [];
	}
}

/** @param {string} key */
function read(key) {
	const value = keys().includes(key) ? (localStorage.getItem(key) ?? "") : "";
	const space = value.indexOf(" ");
	return space < 0 ? null : { modified: Number(value.slice(0, space)), text: value.slice(space + 1) };
}
