// The text box. A page is laid out whole and then uncovered, so no word jumps to the next line.

import { div, element, fill, glide, label } from "../dom.js";
import { hue } from "../hash.js";
import { spell } from "../scene/letters.js";

/** @import { Letter } from "../scene/letters.js" */
/** @import { Scene } from "../scene/state.js" */
/** @import { Frame } from "./frame.js" */
/** @typedef {{from: number, to: number, seen: Text, unseen: Text}} Run Letters of one colour. */

/** More than any page can hold. */
const MOST_MEASURED = 700;
/** Finding a page means laying out all before it, so this bounds the time that huge speech takes. */
const MOST_PAGED = 5000;

export class TextBox {
	/** @type {Letter[]} */
	letters = [];
	/** These three count letters. */
	shown = 0;
	pageEnd = 0;
	#pageStart = 0;
	/** Without the blanks at the end, which get no page of their own. */
	#length = 0;
	/** @type {Run[]} */
	#runs = [];
	#skin = div("layer");
	#name = label("speaker", "");
	#text = div({ class: "text", dir: "auto" });
	element = div({ class: "layer dialogue", "aria-hidden": "true" }, this.#skin, div("box", this.#name, this.#text));
	#frame;

	/** @param {Frame} frame */
	constructor(frame) {
		this.#frame = frame;
		new ResizeObserver(() => this.#refit()).observe(this.#text);
	}

	get hasNextPage() {
		return this.pageEnd < this.#length;
	}

	/** New speech is left covered for the typist, unless it is replayed.
	 * @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw({ box, speech, skin }, drawn, live) {
		if (skin !== drawn?.skin || speech !== drawn?.speech) {
			const image = this.#frame.image(speech?.speaker ? skin?.named : skin?.nameless, "bottom");
			if (image !== this.#skin.firstChild) fill(this.#skin, image);
			this.element.classList.toggle("skinned", image !== null);
		}
		if (box !== drawn?.box && (box.shown !== drawn?.box.shown || !box.duration)) {
			this.element.classList.toggle("open", box.shown);
			glide(this.element, "opacity", box.shown ? "1" : "0", { duration: live ? box.duration : 0 });
		}
		if (speech === drawn?.speech) return;
		fill(this.#name, speech?.speaker);
		this.#name.style.setProperty("--hue", `${hue(speech?.speaker ?? "")}`);
		const kept = spell(speech?.kept ?? []);
		this.letters = kept.concat(spell(speech?.segments ?? [], speech?.typewriter));
		this.#length = this.letters.findLastIndex(({ text }) => text.trim()) + 1;
		this.shown = drawn ? kept.length : this.letters.length;
		this.#layOut(Math.max(this.shown - MOST_PAGED, 0));
		while (this.pageEnd < this.shown && this.hasNextPage) this.#layOut(this.pageEnd);
	}

	/** @param {number} count */
	reveal(count) {
		const before = this.shown;
		this.shown = count;
		for (const run of this.#runs) if (run.to > before && run.from < count) this.#write(run);
	}

	turnPage() {
		this.shown = this.pageEnd;
		this.#layOut(this.pageEnd);
	}

	/** After the window has changed, a page that was complete stays so. */
	#refit() {
		const wasComplete = this.shown >= this.pageEnd;
		this.#layOut(this.#pageStart);
		if (wasComplete) this.reveal(this.pageEnd);
		else this.shown = Math.min(this.shown, this.pageEnd);
	}

	/** @param {number} start */
	#layOut(start) {
		this.#pageStart = start;
		const most = Math.min(this.letters.length, start + MOST_MEASURED);
		this.#render(start, most, most);
		const { bottom } = this.#text.getBoundingClientRect();
		let [fits, overflows] = [Math.min(start + 1, most), most + 1];
		if (this.#text.scrollHeight <= this.#text.clientHeight + 2) fits = most;
		while (overflows - fits > 1) {
			const middle = (fits + overflows) >> 1;
			if (this.#lastLineMiddle(middle) < bottom) fits = middle;
			else overflows = middle;
		}
		this.pageEnd = fits;
		this.#render(start, fits, this.shown);
	}

	/** Where the page's text is on the display, up to that letter. @param {number} end */
	#lastLineMiddle(end) {
		const range = new Range();
		range.setStart(this.#text, 0);
		const run = this.#runs.find(({ to }) => to >= end) ?? this.#runs[0];
		range.setEnd(run.seen, this.#join(run.from, end).length);
		const rectangles = [...range.getClientRects()].filter(({ width }) => width > 0);
		return Math.max(...rectangles.map(({ top, height }) => top + height / 2));
	}

	/** @param {number} start @param {number} end @param {number} shown */
	#render(start, end, shown) {
		this.#runs = [];
		const spans = [];
		for (let from = start, to = from; from < end; from = to) {
			const { color } = this.letters[from];
			while (to < end && this.letters[to].color === color) to++;
			const run = { from, to, seen: new Text(), unseen: new Text() };
			this.#write(run, shown);
			this.#runs.push(run);
			spans.push(element("span", color ?? "", run.seen, element("span", "unseen", run.unseen)));
		}
		fill(this.#text, ...spans);
	}

	/** @param {Run} run */
	#write({ from, to, seen, unseen }, shown = this.shown) {
		const edge = Math.min(Math.max(shown, from), to);
		seen.data = this.#join(from, edge);
		unseen.data = this.#join(edge, to);
	}

	/** @param {number} from @param {number} to */
	#join(from, to) {
		return this.letters.slice(from, to).reduce((text, letter) => text + letter.text, "");
	}
}
