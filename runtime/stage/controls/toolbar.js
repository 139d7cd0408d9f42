import { button, element, label } from "../dom.js";
import { icon } from "../icons.js";
import { words } from "../words.js";

/** @typedef {"record" | "backlog" | "undo" | "auto" | "skip" | "saves" | "settings" | "fullScreen"} Tool */

/** @type {Record<Tool, string>} */
const KEYS = { record: "R", backlog: "B", undo: "U", auto: "A", skip: "K", saves: "S", settings: "O", fullScreen: "F" };

export class Toolbar {
	element = element("nav", { class: "toolbar", "aria-label": words.tools });

	/** @param {Record<Tool, () => unknown>} actions */
	constructor(actions) {
		const tools = /** @type {Tool[]} */ (Object.keys(KEYS));
		const entries = tools.map((tool) => {
			const attributes = { class: "tool", title: `${words[tool]} (${KEYS[tool]})`, "aria-keyshortcuts": KEYS[tool] };
			const made = button(attributes, actions[tool], icon(tool), label("name", words[tool]));
			// A click leaves the focus with the game, so that Enter still goes on.
			made.addEventListener("mousedown", (event) => event.preventDefault());
			this.element.append(made);
			return [tool, made];
		});
		this.buttons = /** @type {Record<Tool, HTMLButtonElement>} */ (Object.fromEntries(entries));
		this.buttons.fullScreen.hidden = !document.fullscreenEnabled;
	}

	/** @param {string} key */
	withKey(key) {
		return Object.values(this.buttons).find((tool) => tool.getAttribute("aria-keyshortcuts") === key.toUpperCase());
	}
}
