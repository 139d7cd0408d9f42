// One position: its character's pre-animation, and then its idle or talking picture.

import { div, fill, glide } from "../dom.js";
import { placeholderActor } from "./placeholders.js";

/** @import { Loaded } from "../media/gallery.js" */
/** @import { Position } from "../scene/state.js" */
/** @import { Frame } from "./frame.js" */

const STILL_PRE_TIME = 400;

/** How long a pre-animation shows. @param {Loaded | null} pre */
export function preTime(pre) {
	return pre ? pre.duration || STILL_PRE_TIME : 0;
}

export class Sprite {
	#body = div("layer");
	element = div("layer moving", this.#body);
	/** @type {Position | null} */
	#drawn = null;
	/** @type {Partial<Record<"idle" | "talk" | "pre", HTMLElement | null>>} */
	#poses = {};
	#talking = false;
	#timer = 0;
	#frame;

	/** @param {Frame} frame */
	constructor(frame) {
		this.#frame = frame;
	}

	/** @param {Position} position @param {boolean} live */
	draw(position, live) {
		const { place, fade, actor } = position;
		const frame = this.#frame;
		if (place !== this.#drawn?.place) {
			glide(this.element, "transform", frame.shift(place.x, place.y), { duration: live ? place.duration : 0 });
		}
		if (fade !== this.#drawn?.fade) {
			// A character is loaded fully visible, so a fade-in has to start from nothing.
			const from = fade.shown ? "0" : undefined;
			glide(this.#body, "opacity", fade.shown ? "1" : "0", { duration: live ? fade.duration : 0, from });
		}
		if (actor !== this.#drawn?.actor) {
			clearTimeout(this.#timer);
			const idle = frame.image(actor?.idle);
			const poses = idle || !actor ? { idle, talk: frame.image(actor?.talk) } : placeholderActor(actor);
			this.#poses = { ...poses, pre: live ? frame.image(actor?.pre) : null };
			fill(this.#body, ...Object.values(this.#poses));
			if (this.#poses.pre) this.#timer = setTimeout(() => this.#endPre(), preTime(frame.gallery.get(actor?.pre)));
			this.#pose();
		}
		this.#drawn = position;
	}

	/** @param {boolean} talking */
	setTalking(talking) {
		if (talking === this.#talking) return;
		this.#talking = talking;
		this.#pose();
	}

	#endPre() {
		this.#poses.pre?.remove();
		this.#poses.pre = null;
		this.#pose();
	}

	#pose() {
		const { idle, talk, pre } = this.#poses;
		const shown = pre ?? (this.#talking ? talk : null) ?? idle;
		for (const pose of [idle, talk]) pose?.classList.toggle("unseen", pose !== shown);
	}
}
