// One track at a time, looped.

/** @import { Fade, Scene, Sound } from "../scene/state.js" */
/** @import { Clip, Mixer } from "./mixer.js" */
/** @typedef {{sound: Sound, volume: GainNode, clip?: Clip | null, stop?: () => void}} Track */

export class Music {
	/** @type {Track | null} */
	#track = null;
	/** @type {Sound | null} */
	#wanted = null;
	/** @type {Fade | null} */
	#fade = null;
	#stopTimer = 0;
	#mixer;

	/** @param {Mixer} mixer */
	constructor(mixer) {
		this.#mixer = mixer;
	}

	/** @param {Scene} scene @param {boolean} replayed The same track plays on, so that an undo does not restart it. */
	follow({ music, musicDelay, musicFade }, replayed) {
		if (music !== this.#wanted || (replayed && !music)) {
			clearTimeout(this.#stopTimer);
			if (!music) this.#stopTimer = setTimeout(() => this.#stop(), replayed ? 0 : musicDelay);
			else if (replayed && music.name === this.#track?.sound.name) this.#load(this.#track, music);
			else this.#start(music);
			this.#wanted = music;
			if (music) this.#fade = null;
		}
		if (musicFade !== this.#fade) this.#ramp(musicFade.shown, replayed ? 0 : musicFade.duration);
		this.#fade = musicFade;
	}

	/** @param {Sound} sound */
	#start(sound) {
		this.#stop();
		this.#track = { sound, volume: this.#mixer.gain(this.#mixer.channels.music) };
		this.#load(this.#track, sound);
	}

	/** @param {Track} track @param {Sound} sound */
	async #load(track, sound) {
		const clip = await this.#mixer.load(sound);
		// A track that plays on is started again only if its file has changed.
		if (track !== this.#track || (track.stop && clip?.duration === track.clip?.duration)) return;
		track.stop?.();
		track.clip = clip;
		track.stop = clip ? this.#mixer.play(clip, track.volume, { loop: true }) : undefined;
	}

	#stop() {
		this.#track?.stop?.();
		this.#track?.volume.disconnect();
		this.#track = null;
	}

	/** @param {boolean} heard @param {number} duration */
	#ramp(heard, duration) {
		if (!this.#track) return;
		const { gain } = this.#track.volume;
		const now = this.#mixer.context.currentTime;
		// `PlayMusic` is at full volume, and a fade-in right after it should still rise from silence.
		const from = heard && gain.value === 1 ? 0 : gain.value;
		gain.cancelScheduledValues(0);
		if (duration) gain.setValueAtTime(from, now).linearRampToValueAtTime(Number(heard), now + duration / 1000);
		else gain.value = Number(heard);
	}
}
