// Psyche locks, on their chains.

import { div, element, fill } from "../dom.js";
import { drawing, gradient } from "./rooms.js";

/** @import { Scene } from "../scene/state.js" */

/** In percent of the screen, by how many there are. They break from the last. */
const PLACES = [
	[[50, 56]],
	[
		[26, 50],
		[74, 50],
	],
	[
		[50, 60],
		[22, 36],
		[78, 36],
	],
	[
		[30, 58],
		[70, 58],
		[18, 26],
		[82, 26],
	],
	[
		[50, 62],
		[27, 52],
		[73, 52],
		[16, 24],
		[84, 24],
	],
];

/** @param {boolean} black */
function lock(black) {
	const [light, dark, trim] = black ? ["#4a4658", "#0d0b14", "#9a94b0"] : ["#f0483e", "#8c0f1c", "#ffd772"];
	return drawing(
		gradient("l", light, dark) +
			`<g fill="none"><path d="M13 22v-8a11 11 0 0 1 22 0v8" stroke="#1a1020" stroke-width="7"/>` +
			`<path d="M13 22v-8a11 11 0 0 1 22 0v8" stroke="${trim}" stroke-width="4"/></g>` +
			`<path d="M8 19h32l5 5v22l-5 5H8l-5-5V24z" fill="url(#l)" stroke="#1a1020" stroke-width="2"/>` +
			`<path d="M10 23h28l3 3v18l-3 3H10l-3-3V26z" fill="none" stroke="${trim}" stroke-width="1.4"/>` +
			`<path d="M22 35a4.2 4.2 0 1 1 4 0l1.5 8h-7z" fill="#1a1020" stroke="${trim}"/>`,
		"0 -2 48 55",
	);
}

const LINK = drawing(
	`<g fill="none" stroke-linecap="round"><rect x="3" y="2.5" width="18" height="9" rx="4.5" stroke="#15121f" stroke-width="4"/>` +
		`<rect x="3" y="2.5" width="18" height="9" rx="4.5" stroke="#b9bdd0" stroke-width="2"/>` +
		`<path d="M-4 7H7M17 7h11" stroke="#15121f" stroke-width="4.5"/><path d="M-4 7H7M17 7h11" stroke="#8b90a8" stroke-width="2.4"/></g>`,
	"0 0 24 14",
);

export class Locks {
	element = div({ class: "layer locks", "aria-hidden": "true" });
	/** The chain and the lock of each. @type {HTMLElement[][]} */
	#parts = [];

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw({ locks }, drawn, live) {
		if (locks === drawn?.locks) return;
		const isBreak = live && locks && locks.left < locks.count && drawn?.locks;
		this.element.classList.toggle("live", live);
		this.element.classList.toggle("locked", Boolean(locks?.left));
		if (!isBreak) {
			this.#parts = locks
				? PLACES[locks.count - 1].slice(0, locks.left).map((place, at) => chained(place, at, locks.black))
				: [];
			fill(this.element, ...this.#parts.map(([chain]) => chain), ...this.#parts.map(([, lock]) => lock));
			return;
		}
		for (const part of this.#parts.splice(locks.left).flat()) {
			part.classList.add("broken");
			setTimeout(() => part.remove(), 700);
		}
	}
}

/** @param {number[]} place @param {number} at @param {boolean} black */
function chained([x, y], at, black) {
	const chain = div("chain");
	chain.style.backgroundImage = `url("${LINK}")`;
	chain.style.rotate = `${x === 50 ? -6 : Math.sign(50 - x) * (y < 40 ? -52 : 34)}deg`;
	const halves = [0, 1].map(() => element("img", { src: lock(black), alt: "" }));
	const parts = [chain, div("lock", ...halves)];
	for (const { style } of parts) {
		Object.assign(style, { left: `${x}%`, top: `${y}%` });
		style.setProperty("--order", `${at}`);
	}
	return parts;
}
