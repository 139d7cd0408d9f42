// Finds the files that a script's names mean.

/** @import { AssetSet, FileKind, Game } from "../protocol.js" */
/** @import { Picture, Sound } from "./state.js" */

/** @param {string} name */
export function nameKey(name) {
	return name.normalize("NFC").toLowerCase().replaceAll("\\", "/");
}

/** @type {WeakMap<object[], Map<string, any>>} */
const indexes = new WeakMap();

/**
 * The first entry with that name.
 * @template {{names: string[]}} Entry
 * @param {Entry[]} entries @param {string} name @returns {Entry | undefined}
 */
export function named(entries, name) {
	let index = indexes.get(entries);
	if (!index) {
		index = new Map();
		for (const entry of [...entries].reverse()) {
			for (const spelling of entry.names) index.set(nameKey(spelling), entry);
		}
		indexes.set(entries, index);
	}
	return index.size ? index.get(nameKey(name)) : undefined;
}

/** The assets as one chapter sees them. */
export class Catalog {
	#all;
	#sets;

	/** @param {Game["assets"]} assets @param {number | null} chapter */
	constructor(assets, chapter = null) {
		const own = assets.filter((set) => chapter !== null && set.chapter === chapter);
		this.#all = assets;
		this.#sets = [...own, ...assets.filter((set) => set.chapter === null)];
	}

	get hasLocations() {
		return this.#all.some((set) => set.locations.length);
	}

	/** @param {number | null} chapter */
	inChapter(chapter) {
		return new Catalog(this.#all, chapter);
	}

	/**
	 * Every set's entry of that name, the one that counts first.
	 * @template {FileKind | "locations" | "characters"} Kind
	 * @param {Kind} kind @param {string} name @returns {AssetSet[Kind][number][]}
	 */
	entries(kind, name) {
		return this.#sets.flatMap((set) => named(/** @type {any[]} */ (set[kind]), name) ?? []);
	}

	/** @param {FileKind} kind @param {string} name @returns {Sound} */
	asset(kind, name) {
		return { kind, name, file: this.entries(kind, name)[0]?.file ?? null };
	}

	/** @param {FileKind} kind @param {string} name @param {Picture["play"]} play @returns {Picture} */
	picture(kind, name, play = "as-is") {
		return { ...this.asset(kind, name), play, fit: false };
	}

	/** @param {{type: string, name: string}} item */
	itemPicture({ type, name }) {
		return this.picture(type === "profile" ? "profiles" : "evidence", name);
	}
}
