// The picture: draws a scene, layer by layer.

import { div, element } from "../dom.js";
import { words } from "../words.js";
import { Bars } from "./bars.js";
import { Frame } from "./frame.js";
import { Hud } from "./hud.js";
import { Locks } from "./locks.js";
import { Mood } from "./mood.js";
import { Popup } from "./popup.js";
import { TextBox } from "./text-box.js";
import { World } from "./world.js";

/** @import { Gallery } from "../media/gallery.js" */
/** @import { Scene } from "../scene/state.js" */

const PREVIEW_WIDTH = 240;

export class Screen {
	element = div({ id: "stage", role: "group", "aria-label": words.stage });
	/** A few pixels of the scene, stretched behind the page so that its light seems to spill out. */
	glow = element("canvas", { class: "glow", width: 8, height: 6, "aria-hidden": "true" });
	/** @type {Scene | null} */
	#drawn = null;
	#layers;

	/** @param {Gallery} gallery @param {[number, number]} size */
	constructor(gallery, size) {
		this.frame = new Frame(gallery, size);
		this.world = new World(this.frame);
		this.hud = new Hud(gallery);
		this.box = new TextBox(this.frame);
		this.#layers = [
			this.world,
			new Locks(),
			new Mood(this.frame),
			new Popup(this.frame),
			new Bars(),
			this.hud,
			this.box,
		];
		this.element.append(...this.#layers.map((layer) => layer.element));
	}

	/** Only `live` changes take time. @param {Scene} scene @param {"live" | "skipped" | "replayed"} manner */
	draw(scene, manner) {
		const drawn = manner === "replayed" ? null : this.#drawn;
		for (const layer of this.#layers) layer.draw(scene, drawn, manner === "live");
		this.glow.classList.toggle("lit", scene.whole.shown && scene.background.shown);
		if (scene.location !== drawn?.location) {
			const image = this.frame.gallery.get(scene.location?.background)?.image;
			const context = this.glow.getContext("2d");
			context?.clearRect(0, 0, this.glow.width, this.glow.height);
			if (image) context?.drawImage(image, 0, 0, this.glow.width, this.glow.height);
		}
		this.#drawn = scene;
	}

	/** The place that a pointer is over, in the screen's pixels. @param {MouseEvent} event @returns {[number, number]} */
	pointAt({ clientX, clientY }) {
		const { left, top, width, height } = this.element.getBoundingClientRect();
		/** @param {number} part @param {number} size */
		const pixel = (part, size) => Math.min(Math.max(Math.floor(part * size), 0), size - 1);
		return [pixel((clientX - left) / width, this.frame.size[0]), pixel((clientY - top) / height, this.frame.size[1])];
	}

	/** A small JPEG of the location and its characters, as a data address. */
	async preview() {
		const stage = this.element.getBoundingClientRect();
		const scale = PREVIEW_WIDTH / stage.width;
		const canvas = element("canvas", { width: PREVIEW_WIDTH, height: Math.ceil(stage.height * scale) });
		const context = canvas.getContext("2d");
		try {
			for (const part of this.world.element.querySelectorAll(".room, img")) {
				if (part.closest(".unseen")) continue;
				const isRoom = !(part instanceof HTMLImageElement);
				const image = isRoom ? element("img", { src: part.getAttribute("data-drawing") }) : part;
				if (isRoom) await image.decode();
				const { x, y, width, height } = isRoom ? stage : part.getBoundingClientRect();
				context?.drawImage(image, (x - stage.x) * scale, (y - stage.y) * scale, width * scale, height * scale);
			}
			return canvas.toDataURL("image/jpeg", 0.8);
		} catch {
			// Some browsers do not let a page read back an SVG.
			return null;
		}
	}
}
