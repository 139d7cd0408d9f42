// Loads sound files, and plays them through the three volume controls.

import { Cache } from "../media/cache.js";

/** @import { Engine } from "../engine.js" */
/** @import { OnBroken } from "../media/gallery.js" */
/** @import { Sound } from "../scene/state.js" */
/** @typedef {{duration: number, buffer: AudioBuffer | null, address: string}} Clip With no buffer, it is streamed. */
/** @typedef {"music" | "sounds" | "blips"} Channel */

/** Only a decoded clip loops with no gap, but each minute of one takes 23 MB. */
const LONGEST_DECODED = 8 * 60;
const CACHE_BYTES = 200e6;

export class Mixer {
	context = new AudioContext();
	channels = { music: this.gain(), sounds: this.gain(), blips: this.gain() };
	#clips;
	#engine;
	#onBroken;

	/** @param {Engine} engine @param {OnBroken} onBroken */
	constructor(engine, onBroken) {
		/** @param {Clip} clip */
		const size = ({ buffer }) => (buffer ? buffer.length * buffer.numberOfChannels * 4 : 0);
		this.#clips = new Cache((file) => this.#decode(file), size, CACHE_BYTES);
		this.#engine = engine;
		this.#onBroken = onBroken;
	}

	/** @param {AudioNode} output */
	gain(output = this.context.destination) {
		const node = this.context.createGain();
		node.connect(output);
		return node;
	}

	/** @param {Record<Channel, number>} percents */
	setVolumes(percents) {
		for (const [channel, node] of Object.entries(this.channels)) {
			// Squared, since that is nearer to how loudness is heard.
			node.gain.value = (percents[/** @type {Channel} */ (channel)] / 100) ** 2;
		}
	}

	forgetFiles() {
		this.#clips.clear();
	}

	/** Null if it has no file, or a bad one. @param {Sound} sound */
	async load(sound, quietly = false) {
		try {
			return sound.file === null ? null : await this.#clips.get(sound.file);
		} catch (error) {
			if (!quietly) this.#onBroken(sound, error);
			return null;
		}
	}

	/**
	 * @param {Clip} clip @param {AudioNode} output
	 * @param {{loop?: boolean, onEnd?: () => void}} manner
	 * @returns {() => void} Stops it.
	 */
	play({ buffer, address }, output, { loop = false, onEnd } = {}) {
		const stream = buffer ? null : Object.assign(new Audio(address), { loop });
		const source = stream
			? this.context.createMediaElementSource(stream)
			: new AudioBufferSourceNode(this.context, { buffer, loop });
		const player = stream ?? /** @type {AudioBufferSourceNode} */ (source);
		const stop = () => {
			player.onended = null;
			if ("stop" in player) player.stop();
			else player.pause();
			source.disconnect();
		};
		player.onended = () => (stop(), onEnd?.());
		source.connect(output);
		if ("start" in player) player.start();
		else player.play().catch(() => {});
		return stop;
	}

	/** @param {number} file @returns {Promise<Clip>} */
	async #decode(file) {
		const address = this.#engine.address(file);
		const duration = await durationOf(address);
		if (duration > LONGEST_DECODED && duration < Infinity) return { duration, buffer: null, address };
		try {
			const buffer = await this.context.decodeAudioData(await (await this.#engine.file(file)).arrayBuffer());
			return { duration: buffer.duration, buffer, address };
		} catch (error) {
			if (duration > 0 && duration < Infinity) return { duration, buffer: null, address };
			throw error;
		}
	}
}

/** In seconds, from the file's header alone. NaN if that does not tell. @param {string} address */
async function durationOf(address) {
	const probe = Object.assign(new Audio(), { preload: "metadata", src: address });
	await new Promise((resolve) => {
		probe.onloadedmetadata = probe.onerror = resolve;
		// Some phones load nothing until it plays.
		setTimeout(resolve, 2000);
	});
	const { duration } = probe;
	probe.removeAttribute("src");
	probe.load();
	return duration;
}
