// Shows a prompt's options as buttons, and gives the one that is picked.

import { button, div, element, fill, label } from "../dom.js";
import { icon } from "../icons.js";
import { formatTime } from "../scene/timer.js";
import { thumbnail } from "../view/thumbnail.js";
import { phrases, words } from "../words.js";
import { aim } from "./aim.js";

/** @import { Choice, PromptEvent } from "../protocol.js" */
/** @import { Scene } from "../scene/state.js" */
/** @import { Speaker } from "../sound/speaker.js" */
/** @import { Screen } from "../view/screen.js" */

const MOST_PIPS = 20;
const TIMER_TICK = 30;
/** A timer this low is shown as urgent. */
const HURRY = 5000;
/** Someone who is tapping Enter through text does not mean to pick, so no option is marked for this long. */
const TAPPING_TIME = 500;

export class Prompts {
	/** Over the picture, or under it in a tall window. */
	deck = div("deck");
	/** Never over the picture, all of which must be free to click. */
	tray = div("tray");
	/** Part of the picture. */
	overlay = div("layer");
	/** In the prompt's order. @type {HTMLButtonElement[]} */
	options = [];
	/** When a key last went on through text. */
	tappedAt = -Infinity;
	#openedAt = 0;
	#timer = 0;
	#screen;
	#speaker;

	/** @param {Screen} screen @param {Speaker} speaker */
	constructor(screen, speaker) {
		this.#screen = screen;
		this.#speaker = speaker;
	}

	/** The option with one of these roles. @param {string[]} roles */
	option(...roles) {
		return this.options.find((option) => roles.includes(option.dataset.role ?? ""));
	}

	/** @param {PromptEvent} prompt @param {Scene} scene @returns {Promise<Choice & {waited: number}>} */
	ask(prompt, scene) {
		this.clear();
		this.#openedAt = performance.now();
		return new Promise((resolve) => {
			/** @param {Choice} choice */
			const pick = (choice, role = "") => {
				this.clear();
				this.#speaker.tune(role === "cancel" ? "cancel" : role === "next" || role === "back" ? "proceed" : "pick");
				resolve({ ...choice, waited: prompt.timer === null ? 0 : Math.round(performance.now() - this.#openedAt) });
			};
			this.options = prompt.details.map(({ role }, option) =>
				this.#button(prompt, option, scene, () => pick({ option }, role)),
			);
			const name = prompt.statement ? phrases.statement(...prompt.statement) : prompt.title;
			const isExit = (/** @type {HTMLElement} */ option) => option.dataset.role === "cancel";
			const group = div(
				{ class: `prompt ${prompt.kind}`, role: "group", "aria-label": name, "data-title": prompt.title },
				heading(prompt),
				div("options", ...this.options.filter((option) => !isExit(option))),
				...this.options.filter(isExit),
			);
			const pointer = prompt.takes_point && aim(prompt, this.#screen, (point) => pick({ point }));
			fill(pointer ? this.tray : this.deck, group);
			fill(this.overlay, pointer, this.#countdown(prompt));
			this.#mark(pointer || this.options[0], prompt.statement ? null : group);
		});
	}

	/** Shows something else where options go. @param {HTMLElement} panel */
	present(panel) {
		this.clear();
		this.options = [...panel.querySelectorAll("button")];
		fill(this.deck, panel);
		this.#mark(this.options[0], panel);
	}

	/** @param {HTMLElement} first @param {HTMLElement | null} group Has the focus while the player is tapping. */
	#mark(first, group) {
		const options = { preventScroll: true };
		if (!group || performance.now() - this.tappedAt > TAPPING_TIME) return first.focus(options);
		group.tabIndex = -1;
		group.focus(options);
		setTimeout(() => document.activeElement === group && first.focus(options), TAPPING_TIME);
	}

	clear() {
		clearInterval(this.#timer);
		this.options = [];
		for (const place of [this.deck, this.tray, this.overlay]) if (place.firstChild) fill(place);
	}

	/** @param {PromptEvent} prompt @param {number} at @param {Scene} scene @param {() => void} action */
	#button({ options, details, kind }, at, scene, action) {
		const { role, item, caption, seen, emotion } = details[at];
		const text = options[at];
		const drawing = emotion?.toLowerCase() ?? (role === "place" ? "move" : role);
		const remark = item?.description ?? (seen ? words.seen : null);
		const made = button(
			{
				class: `option ${role === "emotion" ? drawing : ""} ${seen ? "seen" : ""}`,
				"data-role": role,
				"data-option": at,
				"aria-label": caption ? `${caption} (${text})` : text,
				"aria-describedby": remark ? `remark-${at}` : null,
			},
			action,
			item ? thumbnail(this.#screen.frame.gallery, scene.catalog.itemPicture(item)) : icon(seen ? "seen" : drawing),
			div(
				"words",
				label("name", caption ?? text),
				// Drawn by the style sheet, since a button's text should be no more than its name.
				item?.description && element("span", { class: "description", "data-text": item.description }),
				remark && element("span", { id: `remark-${at}`, hidden: "" }, remark),
			),
		);
		if (kind !== "statement") made.style.setProperty("--order", `${Math.min(at, 6)}`);
		return made;
	}

	/** @param {PromptEvent} prompt */
	#countdown({ timer, timer_format }) {
		if (timer === null || timer_format === null) return null;
		const clock = div({ class: "timer", role: "timer", "aria-label": words.timeLeft });
		const tick = () => {
			const left = timer - (performance.now() - this.#openedAt);
			const text = formatTime(timer_format, left);
			if (text !== clock.textContent) clock.textContent = text;
			clock.classList.toggle("urgent", left < HURRY);
		};
		tick();
		this.#timer = setInterval(tick, TIMER_TICK);
		return clock;
	}
}

/** @param {PromptEvent} prompt */
function heading({ kind, title, statement }) {
	if (kind === "statement" && statement) {
		const [place, count] = statement;
		const pips = Array.from({ length: count > MOST_PIPS ? 0 : count }, (_, at) => div(at + 1 === place ? "here" : ""));
		return div({ class: "pips", "aria-hidden": "true" }, ...pips, label("", `${place} / ${count}`));
	}
	return kind === "choose" ? null : label("heading", words.hints[kind] ?? title);
}
