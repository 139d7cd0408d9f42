// Speech as the letters that appear one after another.

/** @import { Segment } from "../protocol.js" */
/** @typedef {{text: string, color: string | null, wait: number, time: number}} Letter
 * `wait` is the script's pause before it, and `time` what it takes at the usual text speed. */

const LETTER_TIME = 40;
const TYPEWRITER_TIME = 90;
/** Some browsers take quadratic time to find graphemes. */
const LONGEST_SEGMENTED = 5000;

const graphemes = Intl.Segmenter ? new Intl.Segmenter() : null;

/** Keeps accents, and the parts of an emoji, together. @param {string} text */
function split(text) {
	if (!graphemes || text.length > LONGEST_SEGMENTED) return [...text];
	return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** @param {Segment[]} segments @returns {Letter[]} */
export function spell(segments, typewriter = false) {
	return segments.flatMap(({ text, color, wait, speed, word_by_word }) => {
		const time = speed ?? (typewriter ? TYPEWRITER_TIME : LETTER_TIME);
		const letters = (text ? split(text) : [""]).map((text) => ({ text, color, wait: 0, time }));
		letters[0].wait = wait;
		let first = letters[0];
		letters.forEach((letter, at) => {
			const previous = letters[at - 1]?.text;
			if (previous === undefined) return;
			// A run of spaces is an indent, and takes no time.
			if (letter.text === " " && previous === " ") letter.time = 0;
			if (!word_by_word) return;
			if (previous.trim() === "" && letter.text.trim() !== "") {
				first = letter;
			} else {
				first.time += letter.time;
				letter.time = 0;
			}
		});
		return letters;
	});
}

/** How long so many letters take to read, from when the first appears. @param {number} count */
export function readingTime(count) {
	return count ? 900 + 55 * count : 0;
}
