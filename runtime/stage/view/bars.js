// Health, psyche and badges.

import { div, fill, label } from "../dom.js";
import { icon } from "../icons.js";
import { phrases, words } from "../words.js";

/** @import { Bar, Scene } from "../scene/state.js" */

/** More than this are shown as a number. */
const MOST_BADGES = 10;

export class Bars {
	#bars = { health: gauge("health"), psyche: gauge("psyche"), badges: div({ class: "bar badges", role: "img" }) };
	element = div("layer", ...Object.values(this.#bars));

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw(scene, drawn, live) {
		for (const name of /** @type {const} */ (["health", "psyche", "badges"])) {
			const [bar, view] = [scene[name], this.#bars[name]];
			if (bar === drawn?.[name]) continue;
			view.ariaLabel = phrases.level(words[name], bar.value);
			view.classList.toggle("sliding", live && bar.slide);
			view.classList.toggle("live", live);
			view.classList.toggle("shown", bar.shown);
			view.style.setProperty("--value", `${bar.value}`);
			view.style.setProperty("--flashing", `${Math.min(bar.flashing, bar.value)}`);
			if (name === "badges") fill(view, ...badges(bar, live ? (drawn?.badges.value ?? 0) : 0));
		}
	}
}

/** @param {"health" | "psyche"} name */
function gauge(name) {
	const track = div("track", div("trail"), div("level"), div("at-stake"));
	return div({ class: `bar ${name}`, role: "img" }, track);
}

/** @param {Bar} bar @param {number} before */
function badges({ value, most, flashing }, before) {
	if (value > MOST_BADGES) return [div(flashing ? "badge at-stake" : "badge", icon("badge")), label("", `× ${value}`)];
	return Array.from({ length: Math.min(most, MOST_BADGES) }, (_, at) => {
		const state = at >= value ? (at < before ? "lost just-lost" : "lost") : at >= value - flashing ? "at-stake" : "";
		return div(`badge ${state}`, icon("badge"));
	});
}
