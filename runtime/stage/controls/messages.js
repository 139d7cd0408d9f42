// What the page tells the player: messages on the screen, and speech for a screen reader.

import { button, div, element, label } from "../dom.js";
import { TooLarge } from "../engine.js";
import { icon } from "../icons.js";
import { phrases, words } from "../words.js";

/** @import { Sound } from "../scene/state.js" */

const TIMES = { hint: 2500, problem: 12_000, lasting: 0 };
const MOST_SHOWN = 4;
const MOST_ANNOUNCED = 20;

export class Messages {
	element = div({ class: "messages", role: "alert" });
	log = div({ class: "spoken", role: "log", "aria-live": "polite" });
	/** @type {Map<string, HTMLElement>} */
	#shown = new Map();
	/** @type {Set<string>} */
	#reported = new Set();

	/** @param {string} text @param {keyof TIMES} kind */
	show(text, kind = "problem") {
		if (this.#shown.has(text)) return;
		if (this.#shown.size >= MOST_SHOWN) this.hide([...this.#shown.keys()][0]);
		const close = kind === "problem" && button({ "aria-label": words.dismiss }, () => this.hide(text), icon("close"));
		const message = div(`message ${kind}`, label("", text), close);
		this.#shown.set(text, message);
		this.element.append(message);
		if (TIMES[kind]) setTimeout(() => message.isConnected && this.hide(text), TIMES[kind]);
	}

	/** @param {string} text */
	hide(text) {
		this.#shown.get(text)?.remove();
		this.#shown.delete(text);
	}

	/** Names a bad file, once. @param {Sound} asset @param {unknown} error */
	reportFile({ kind, name }, error) {
		const text = (error instanceof TooLarge ? phrases.huge : phrases.broken)(words.kinds[kind], name);
		if (!this.#reported.has(text)) this.show(text);
		this.#reported.add(text);
	}

	forgetFiles() {
		this.#reported.forEach((text) => this.hide(text));
		this.#reported.clear();
	}

	/** @param {string} text @param {string} kind The event that it tells of. */
	announce(text, kind) {
		if (this.log.childElementCount >= MOST_ANNOUNCED) this.log.firstChild?.remove();
		this.log.append(element("p", { "data-event": kind }, text));
	}
}
