// Fetches the files of queued events while the player is reading.

import { picturesOf } from "../scene/state.js";
import { entrances, stepAt } from "./beats.js";

/** @import { Gallery } from "../media/gallery.js" */
/** @import { GameEvent } from "../protocol.js" */
/** @import { Picture, Scene, Sound } from "../scene/state.js" */
/** @import { Speaker } from "../sound/speaker.js" */

const MOST_EVENTS = 40;
const MOST_FILES = 8;

export class LookAhead {
	/** @type {(Picture | Sound)[]} */
	#queue = [];
	#busy = false;
	#gallery;
	#speaker;

	/** @param {Gallery} gallery @param {Speaker} speaker */
	constructor(gallery, speaker) {
		this.#gallery = gallery;
		this.#speaker = speaker;
	}

	/** One file at a time, which leaves the connection free for what is needed now.
	 * @param {Scene} scene @param {GameEvent[]} events @param {number} at */
	async from(scene, events, at) {
		this.#queue = upcoming(scene, events, at);
		if (this.#busy) return;
		this.#busy = true;
		for (let asset; (asset = this.#queue.shift());) {
			await ("play" in asset ? this.#gallery.warm(asset) : this.#speaker.warm(asset));
		}
		this.#busy = false;
	}
}

/** @param {Scene} scene @param {GameEvent[]} events @param {number} from */
function upcoming(scene, events, from) {
	const present = new Set([...picturesOf(scene), scene.music].map((asset) => asset?.file));
	/** @type {Map<number, Picture | Sound>} */
	const assets = new Map();
	for (let at = from; at < Math.min(events.length, from + MOST_EVENTS) && assets.size < MOST_FILES; at++) {
		const step = stepAt(scene, events, at);
		const { event } = step;
		scene = step.after;
		const isSound = event.event === "stage" && /^(PlaySound|SoundPause)$/.test(event.instruction);
		const sounds = [scene.music, scene.speech?.voice?.blip, ...entrances(step).map(({ sound }) => sound)];
		if (isSound) sounds.push(scene.catalog.asset("sounds", event.parameters.name));
		for (const asset of [...picturesOf(scene), ...sounds]) {
			if (asset && asset.file !== null && !present.has(asset.file)) assets.set(asset.file, asset);
		}
	}
	return [...assets.values()];
}
