// What stands in for a picture that has no file: a drawing in the name's colour, with a label.

import { div, element, label } from "../dom.js";
import { hash, hue } from "../hash.js";
import { icon } from "../icons.js";
import { drawing, gradient, palette, room } from "./rooms.js";

/** @import { Actor } from "../scene/state.js" */

const HAIR = [
	"M106 64c-6-26 8-36 24-35 16 0 26 12 20 35-2-10-5-15-9-18-10 6-24 6-31 6z",
	"M106 64l-8-15 8-1-5-14 12 3 2-13 11 8 10-10 4 12 13-3-3 13 8 3-8 17-5-16-19-3-16 5z",
	"M101 92c-7-34-1-62 27-62s34 28 27 62l-13 2c7-14 6-32 0-43-8 5-20 7-31 7-3 12-2 24 3 36z",
	"M106 64c-5-20 4-30 14-32-5-17 21-17 16 0 11 2 19 12 14 32-4-10-12-14-22-19-8 7-18 9-22 19z",
	"M105 66c-11-4-10-16-3-19-2-11 7-17 14-15 5-8 19-8 24 0 8-2 16 5 14 15 7 4 8 15-3 19l-5-16c-12-4-24-4-36 0z",
];

/** @param {string} name @param {boolean} talking */
function figure(name, talking) {
	const tint = palette(hue(name));
	const body = "M66 200l6-68c1-13 9-18 22-22l23-10V84h22v16l23 10c13 4 21 9 22 22l6 68z";
	const head = "M107 58c0-30 42-30 42 0 4 0 3 12-2 13-3 13-11 21-19 21s-16-8-19-21c-5-1-6-13-2-13z";
	const hair = HAIR[hash(name) % HAIR.length];
	const speaks = `<animate attributeName="ry" values=".6;3.2;1;2.4;.6" dur=".45s" repeatCount="indefinite"/>`;
	return drawing(
		gradient("b", tint(48, 42), tint(50, 18)) +
			gradient("h", "#272d4b", "#3d466f") +
			`<path d="${body}${head}${hair}" stroke="${tint(70, 86)}" stroke-width="2.6" stroke-linejoin="round"/>` +
			`<path d="${body}" fill="url(#b)"/><path d="M117 84h22v17l-11 12-11-12z" fill="#232842"/>` +
			`<path d="M116 99l12 10 12-10 4 4-16 52-16-52z" fill="${tint(30, 88)}"/>` +
			`<path d="M128 109l5 5-3 4 4 20-6 17-6-17 4-20-3-4z" fill="${tint(62, 52, 150)}"/>` +
			`<path d="M112 103l-10 16 8 3-4 6 22 36 22-36-4-6 8-3-10-16-16 52zM90 140l-2 60h2zM166 140l2 60h-2z" fill="${tint(48, 24)}"/>` +
			`<path d="${head}" fill="url(#h)"/><path d="${hair}" fill="#141729"/>` +
			(talking ? `<ellipse cx="128" cy="80" rx="4.4" ry="1" fill="${tint(70, 86)}">${speaks}</ellipse>` : ""),
		"0 0 256 192",
		"xMidYMax meet",
	);
}

/** @param {Actor} actor */
export function placeholderActor({ name, emote }) {
	const [idle, talk] = [false, true].map((talking) =>
		div(
			"figure",
			element("img", { src: figure(name, talking), alt: "", draggable: "false" }),
			div("tag", label("", name), emote && label("faint", emote)),
		),
	);
	return { idle, talk };
}

/** @param {string} name */
export function placeholderRoom(name) {
	const address = room(name);
	const made = div({ class: "room", "data-drawing": address });
	made.style.backgroundImage = `url("${address}")`;
	return made;
}

/** @param {{name: string, type: string}} item */
export function placeholderItem({ name, type }) {
	const made = div("item-placeholder", icon(type));
	made.style.setProperty("--hue", `${hue(name)}`);
	return made;
}

/** A shout gets a burst, and anything else a banner. @param {string} name */
export function placeholderPopup(name) {
	const isShout = /[!！]\s*$|^(objection|hold ?it|take ?that|gotcha)/i.test(name) && name.length <= 24;
	const made = div(isShout ? "shout" : "banner", label("", name));
	made.style.setProperty("--letters", `${Math.max(name.length, 8)}`);
	if (!isShout) return made;
	const points = Array.from({ length: 44 }, (_, at) => {
		const [angle, reach] = [(at * Math.PI) / 22, at % 2 ? 0.72 : 0.88 + (hash(name + at) % 12) / 100];
		return `${128 + 124 * reach * Math.cos(angle)},${96 + 92 * reach * Math.sin(angle)}`;
	});
	const burst = `<polygon points="${points.join(" ")}" fill="#fffdf6" stroke="#1a1020" stroke-width="2.5"/>`;
	made.style.backgroundImage = `url("${drawing(burst)}")`;
	return made;
}
