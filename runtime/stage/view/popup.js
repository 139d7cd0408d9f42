import { div, fill } from "../dom.js";
import { translated } from "../words.js";
import { placeholderPopup } from "./placeholders.js";

/** @import { Scene } from "../scene/state.js" */
/** @import { Frame } from "./frame.js" */

/** How long a placeholder stays, and how long the script waits for a still picture. */
export const POPUP_TIME = 1100;

export class Popup {
	element = div({ class: "layer popup", "aria-hidden": "true" });
	#timer = 0;
	#frame;

	/** @param {Frame} frame */
	constructor(frame) {
		this.#frame = frame;
		this.element.style.setProperty("--time", `${POPUP_TIME}ms`);
	}

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw({ popup }, drawn, live) {
		if (popup === drawn?.popup) return;
		clearTimeout(this.#timer);
		const image = this.#frame.image(popup, "middle");
		fill(this.element, image ?? (popup && live && placeholderPopup(translated("popups", popup.name))));
		if (!image) this.#timer = setTimeout(() => fill(this.element), POPUP_TIME);
	}
}
