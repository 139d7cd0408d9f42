// Pointing at the picture, with a pointer or with the arrow keys.

import { div, element } from "../dom.js";
import { icon } from "../icons.js";
import { clamp } from "../scene/state.js";
import { words } from "../words.js";

/** @import { PromptEvent } from "../protocol.js" */
/** @import { Screen } from "../view/screen.js" */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STEPS_ACROSS = 48;

/** @param {PromptEvent} prompt @param {Screen} screen @param {(point: [number, number]) => void} pick */
export function aim(prompt, screen, pick) {
	const [width, height] = screen.frame.size;
	const cursor = div("cursor", icon(prompt.kind === "examine" ? "examine" : "pinpoint"));
	const place = element("output", "spoken");
	// An application, so that a screen reader passes the arrow keys on.
	const made = div({ class: "aim", role: "application", tabindex: 0, "aria-label": words.aim }, cursor, place);
	/** @type {[number, number]} */
	let point = [width >> 1, height >> 1];

	/** @param {[number, number]} to */
	function move([x, y]) {
		point = [x, y];
		Object.assign(cursor.style, { left: `${(100 * (x + 0.5)) / width}%`, top: `${(100 * (y + 0.5)) / height}%` });
		// The spot of a `point` prompt is the riddle, so only those of `examine` light up.
		const spots = prompt.kind === "examine" ? prompt.details : [];
		const over = spots.find(({ spot }) => spot && Math.max(Math.abs(x - spot[0]), Math.abs(y - spot[1])) <= spot[2]);
		cursor.className = `cursor ${over ? (over.seen ? "over seen" : "over") : ""}`;
		return over;
	}

	move(point);
	made.addEventListener("pointermove", (event) => move(screen.pointAt(event)));
	made.addEventListener("click", (event) => pick(screen.pointAt(event)));
	made.addEventListener("keydown", (event) => {
		const arrow = ARROWS[event.key];
		if (arrow) {
			const step = event.shiftKey ? 1 : Math.ceil(width / STEPS_ACROSS);
			const over = move([
				clamp(point[0] + arrow[0] * step, 0, width - 1),
				clamp(point[1] + arrow[1] * step, 0, height - 1),
			]);
			place.textContent = `${point} ${over?.caption ?? ""}`;
		} else if (event.key !== "Enter" && event.key !== " ") return;
		else if (!event.repeat) pick(point);
		event.preventDefault();
		event.stopPropagation();
	});
	return made;
}
