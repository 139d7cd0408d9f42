// The page's own words, in the game's language.

import { PHRASES, WORDS } from "./english.js";

/** @import { Language } from "./protocol.js" */
/** @typedef {(...values: (string | number)[]) => string} Phrase */

const PLACEHOLDER = /\{\w+\}/g;

/** @type {Language | undefined} */
let language;
export let words = WORDS;
export const phrases = /** @type {Record<keyof PHRASES, Phrase>} */ (
	Object.fromEntries(Object.entries(PHRASES).map(([name, english]) => [name, phrase(english)]))
);

/** @param {Language | undefined} chosen */
export function setLanguage(chosen) {
	language = chosen;
	words = JSON.parse(JSON.stringify(WORDS), (_, value) =>
		typeof value === "string" ? translated("words", value) : value,
	);
}

/** @param {"words" | "popups" | "places"} table @param {string} text */
export function translated(table, text) {
	return language && Object.hasOwn(language[table], text) ? language[table][text] : text;
}

/** @param {string} english @returns {Phrase} */
function phrase(english) {
	/** @type {string[]} */
	const places = english.match(PLACEHOLDER) ?? [];
	return (...values) =>
		translated("words", english).replace(PLACEHOLDER, (place) => `${values[places.indexOf(place)] ?? place}`);
}
