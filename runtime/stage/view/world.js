// The layers that move with the camera, and the fades, shakes and flashes of all of them.

import { div, fill, glide } from "../dom.js";
import { placeholderRoom } from "./placeholders.js";
import { Sprite } from "./sprite.js";

/** @import { Fade, Scene } from "../scene/state.js" */
/** @import { Frame } from "./frame.js" */

const JOLT_TIME = 35;
/** A placeholder room repeats for at most this many screens to each side. */
const MOST_SCREENS = 40;

export class World {
	#background = div("layer");
	#animation = div("layer");
	#cast = div("layer");
	#foreground = div("layer");
	#camera = div("layer moving", this.#background, this.#animation, this.#cast, this.#foreground);
	#shaker = div("layer", this.#camera);
	#veil = div("layer veil");
	#flash = div("layer flash");
	element = div({ class: "layer world", "aria-hidden": "true" }, this.#shaker, this.#veil, this.#flash);
	/** @type {Map<string, Sprite>} */
	#sprites = new Map();
	/** @type {HTMLElement | null} */
	#room = null;
	#roomReach = 0;
	#frame;

	/** @param {Frame} frame */
	constructor(frame) {
		this.#frame = frame;
	}

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	draw(scene, drawn, live) {
		const frame = this.#frame;
		const { location, camera, animation } = scene;
		if (!drawn) for (const layer of [this.#shaker, this.#flash]) stop(layer);
		if (location !== drawn?.location) {
			const image = frame.image(location?.background);
			// A script with no art and no location still gets a dim courtroom.
			const name = location?.background.name ?? (scene.catalog.hasLocations ? null : "Court");
			this.#room = name !== null && !image ? placeholderRoom(name) : null;
			this.#room?.classList.toggle("dim", !location);
			this.#roomReach = 0;
			fill(this.#background, image ?? this.#room);
			fill(this.#foreground, frame.image(location?.foreground));
		}
		if (camera !== drawn?.camera) {
			const timing = live ? { ...camera, easing: camera.linear ? "linear" : "ease-in-out" } : { duration: 0 };
			glide(this.#camera, "transform", frame.shift(-camera.x, -camera.y), timing);
			const screens = Math.max(Math.abs(camera.x) / frame.size[0], Math.abs(camera.y) / frame.size[1]);
			this.#roomReach = Math.max(this.#roomReach, Math.min(Math.ceil(screens), MOST_SCREENS));
			this.#room?.style.setProperty("--reach", `${this.#roomReach}`);
		}
		if (animation !== drawn?.animation) fill(this.#animation, animation?.playing && frame.image(animation.picture));
		if (scene.positions !== drawn?.positions) this.#drawCast(scene, drawn, live);

		/** @param {HTMLElement} layer @param {boolean} opaque @param {Fade} timing */
		const fade = (layer, opaque, timing) =>
			glide(layer, "opacity", opaque ? "1" : "0", live ? timing : { duration: 0 });
		if (scene.background !== drawn?.background) {
			for (const layer of [this.#background, this.#animation]) fade(layer, scene.background.shown, scene.background);
		}
		if (scene.foreground !== drawn?.foreground) fade(this.#foreground, scene.foreground.shown, scene.foreground);
		if (scene.color !== drawn?.color) this.#veil.style.background = scene.color;
		if (scene.whole !== drawn?.whole) fade(this.#veil, !scene.whole.shown, scene.whole);
	}

	/** @param {string[]} positions */
	setTalking(positions) {
		for (const [name, sprite] of this.#sprites) sprite.setTalking(positions.includes(name));
	}

	/** @param {number} intensity @param {number} duration */
	shake(intensity, duration) {
		const jolts = Math.ceil(duration / JOLT_TIME);
		const frames = Array.from({ length: jolts }, (_, at) => {
			// Each jolt goes roughly against the last, and they die down towards the end.
			const [angle, reach] = [at * 2.6 + 0.6, (intensity / 2) * Math.min(1, (jolts - at) / 4 + 0.25)];
			return { transform: this.#frame.shift(reach * Math.cos(angle), reach * Math.sin(angle)), easing: "step-end" };
		});
		stop(this.#shaker);
		this.#shaker.animate([...frames, { transform: "none" }], duration);
	}

	/** @param {number} duration */
	flash(duration) {
		this.#flash.animate({ opacity: [0, 1, 0] }, duration);
	}

	/** @param {Scene} scene @param {Scene | null} drawn @param {boolean} live */
	#drawCast({ positions }, drawn, live) {
		for (const [name, sprite] of this.#sprites) {
			if (drawn && positions.some((position) => position.name === name)) continue;
			sprite.element.remove();
			this.#sprites.delete(name);
		}
		for (const position of positions) {
			const sprite = this.#sprites.get(position.name) ?? new Sprite(this.#frame);
			if (!sprite.element.parentNode) this.#cast.append(sprite.element);
			this.#sprites.set(position.name, sprite);
			sprite.draw(position, live);
		}
	}
}

/** @param {Element} layer */
function stop(layer) {
	layer.getAnimations().forEach((animation) => animation.cancel());
}
