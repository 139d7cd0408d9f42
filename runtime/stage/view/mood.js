// The mood matrix's four emotions, and its noise level.

import { div, fill, label, showBriefly } from "../dom.js";
import { icon } from "../icons.js";
import { EMOTIONS, clamp } from "../scene/state.js";
import { phrases, words } from "../words.js";

/** @import { Scene } from "../scene/state.js" */
/** @import { Frame } from "./frame.js" */

const COUNT_TIME = 1200;

export class Mood {
	#faces = EMOTIONS.map((name) =>
		div(`emotion ${name}`, div("ripple"), div("ripple"), div("face", icon(name)), label("", words.emotions[name])),
	);
	#level = label("noise-level", "");
	#matrix = div("layer matrix", ...this.#faces, this.#level);
	#meter = div("layer");
	element = div({ class: "layer", "aria-hidden": "true" }, this.#matrix, this.#meter);
	#frame;

	/** @param {Frame} frame */
	constructor(frame) {
		this.#frame = frame;
	}

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw({ mood, pulses, noise }, drawn, live) {
		this.#matrix.classList.toggle("shown", mood);
		if (pulses !== drawn?.pulses) {
			this.#faces.forEach((face, at) => {
				const diameter = pulses[EMOTIONS[at]] ?? 0;
				face.classList.toggle("pulsing", diameter > 0);
				face.style.setProperty("--pulse", `${Math.min(diameter / this.#frame.size[1], 2)}`);
			});
		}
		if (noise === drawn?.noise) return;
		fill(this.#level, noise && phrases.level(words.noise, phrases.percent(noise.to)));
		fill(this.#meter);
		if (noise && live) showBriefly(this.#meter, counter(noise));
	}
}

/** @param {{from: number, to: number}} noise */
function counter({ from, to }) {
	const number = label("number", "");
	const kind = to === 0 ? "cleared" : to > from ? "rising" : "falling";
	const made = div(`noise ${kind}`, div("dial", label("", words.noise), number));
	const start = performance.now();
	const count = () => {
		const part = Math.min((performance.now() - start) / COUNT_TIME, 1);
		const value = Math.round(from + (to - from) * part);
		number.textContent = phrases.percent(value);
		made.style.setProperty("--value", `${clamp(value, 0, 100)}%`);
		if (part < 1) requestAnimationFrame(count);
	};
	count();
	return made;
}
