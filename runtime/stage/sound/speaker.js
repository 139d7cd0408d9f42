// All that is heard. Silent until `wake`, since browsers allow sound only after a gesture.

import { Mixer } from "./mixer.js";
import { Music } from "./music.js";
import { TUNES, blipNotes, playNotes } from "./synth.js";

/** @import { Engine } from "../engine.js" */
/** @import { OnBroken } from "../media/gallery.js" */
/** @import { Settings } from "../play/settings.js" */
/** @import { Scene, Sound, Speech } from "../scene/state.js" */
/** @typedef {{sound: Sound, stop: () => void}} Playing */

const BLIP_INTERVAL = 65;
const MOST_AT_ONCE = 32;

export class Speaker {
	/** @type {Mixer | null} */
	#mixer = null;
	/** @type {Music | null} */
	#music = null;
	/** @type {Set<Playing>} */
	#playing = new Set();
	/** @type {Map<Scene["loops"][number], Playing>} */
	#loops = new Map();
	#lastBlip = 0;
	#makeMixer;
	#settings;

	/** @param {Engine} engine @param {Settings} settings @param {OnBroken} onBroken */
	constructor(engine, settings, onBroken) {
		this.#makeMixer = () => new Mixer(engine, onBroken);
		this.#settings = settings;
		settings.onChange(() => this.#mixer?.setVolumes(settings.values));
	}

	/** Call it in a click or a key press. */
	wake() {
		if (!this.#mixer && "AudioContext" in window) {
			this.#mixer = this.#makeMixer();
			this.#mixer.setVolumes(this.#settings.values);
			this.#music = new Music(this.#mixer);
		}
		if (this.#mixer?.context.state !== "running") this.#mixer?.context.resume().catch(() => {});
	}

	/** For good. */
	close() {
		this.#mixer?.context.close();
	}

	forgetFiles() {
		this.#mixer?.forgetFiles();
	}

	/** @param {Sound} sound */
	async warm(sound) {
		await this.#mixer?.load(sound, true);
	}

	/** In milliseconds. @param {Sound} sound */
	async duration(sound) {
		return ((await this.#mixer?.load(sound))?.duration ?? 0) * 1000;
	}

	/** Brings music and looped sounds in line with the scene. @param {Scene} scene @param {boolean} replayed */
	follow(scene, replayed) {
		if (replayed) this.#playing.forEach((playing) => playing.stop());
		this.#music?.follow(scene, replayed);
		for (const [loop, playing] of this.#loops) {
			if (!replayed && scene.loops.includes(loop)) continue;
			playing.stop();
			this.#loops.delete(loop);
		}
		for (const loop of scene.loops) {
			if (!this.#loops.has(loop)) this.#loops.set(loop, this.#begin(loop.sound, replayed ? 0 : loop.delay, loop.gap));
		}
	}

	/** @param {Sound} sound @param {number} delay */
	play(sound, delay) {
		if (this.#playing.size >= MOST_AT_ONCE) [...this.#playing][0].stop();
		if (sound.file !== null) this.#playing.add(this.#begin(sound, delay, null));
	}

	/** Also cancels it while it waits for its delay. @param {Sound} sound */
	stop({ file }) {
		this.#playing.forEach((playing) => playing.sound.file === file && playing.stop());
	}

	/** @param {keyof TUNES} name */
	tune(name) {
		if (this.#mixer) playNotes(this.#mixer.channels.sounds, TUNES[name]);
	}

	/** @param {Pick<Speech, "voice" | "typewriter">} speech */
	async blip({ voice, typewriter }) {
		const mixer = this.#mixer;
		if (!voice || mixer?.context.state !== "running" || performance.now() - this.#lastBlip < BLIP_INTERVAL) return;
		this.#lastBlip = performance.now();
		if (!voice.blip) return playNotes(mixer.channels.blips, typewriter ? TUNES.typewriter : blipNotes(voice));
		const asked = this.#lastBlip;
		const clip = await mixer.load(voice.blip);
		if (clip?.buffer && asked === this.#lastBlip) mixer.play(clip, mixer.channels.blips);
	}

	/** @param {Sound} sound @param {number} delay @param {number | null} gap Between repeats; null for none. */
	#begin(sound, delay, gap) {
		const mixer = this.#mixer;
		let [timer, stopped, silence] = [0, false, () => {}];
		/** @type {Playing} */
		const playing = {
			sound,
			stop: () => {
				stopped = true;
				clearTimeout(timer);
				silence();
				this.#playing.delete(playing);
			},
		};
		const due = performance.now() + delay;
		mixer?.load(sound).then((clip) => {
			if (!clip || stopped) return playing.stop();
			const onEnd = () => (gap === null ? playing.stop() : (timer = setTimeout(start, gap)));
			const start = () => void (silence = mixer.play(clip, mixer.channels.sounds, { loop: gap === 0, onEnd }));
			timer = setTimeout(start, due - performance.now());
		});
		return playing;
	}
}
