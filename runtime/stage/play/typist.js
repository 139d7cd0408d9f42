// Spells out speech, and knows how long the player needs to read it.

import { readingTime } from "../scene/letters.js";
import { AUTO_SPEEDS, TEXT_SPEEDS } from "./settings.js";

/** @import { Speech } from "../scene/state.js" */
/** @import { Parts } from "./director.js" */

/** The least time for which a finished line stays. */
const LAST_WORD_TIME = 700;
/** A wait this long closes the speaker's mouth. */
const BREATH = 150;

export class Typist {
	/** On the pacer's clock. */
	#readBy = 0;
	#parts;

	/** @param {Parts} parts */
	constructor(parts) {
		this.#parts = parts;
	}

	/** @param {Speech} speech @param {boolean} atOnce */
	async speak(speech, atOnce) {
		const { screen, pacer } = this.#parts;
		const { box, world } = screen;
		for (;;) {
			const [start, first] = [pacer.now(), box.shown];
			this.#parts.setState("speaking");
			try {
				if (!atOnce) await this.#type(speech);
			} finally {
				world.setTalking([]);
			}
			box.reveal(box.pageEnd);
			const time = readingTime(box.shown - first);
			if (time) this.#readBy = Math.max(start + time, pacer.now() + LAST_WORD_TIME);
			if (!box.hasNextPage) return;
			await this.proceed();
			box.turnPage();
		}
	}

	/** Waits for the player to go on. */
	async proceed() {
		const { pacer, settings, speaker } = this.#parts;
		this.#parts.setState("waiting");
		const time = Math.max(this.#readBy - pacer.now(), LAST_WORD_TIME) * AUTO_SPEEDS[settings.values.autoSpeed];
		if (await pacer.proceed(time)) speaker.tune("proceed");
		this.#readBy = 0;
	}

	/** Leaves speech that no `Break` follows on the screen until it can have been read. */
	async linger() {
		const { pacer } = this.#parts;
		this.#parts.setState("lingering");
		await pacer.linger(this.#readBy - pacer.now());
		this.#readBy = 0;
	}

	/** Types to the end of the page, or until a press. @param {Speech} speech */
	async #type(speech) {
		const { screen, pacer, settings, speaker } = this.#parts;
		const { box, world } = screen;
		// Each letter is due at a fixed time, so a late timer does not slow the rest.
		let due = pacer.now();
		while (box.shown < box.pageEnd && !pacer.skipping) {
			const scale = TEXT_SPEEDS[settings.values.textSpeed];
			if (!scale) return;
			const { text, wait, time } = box.letters[box.shown];
			if (wait >= BREATH) world.setTalking([]);
			due += wait;
			// A letter that takes no time is part of the word before it.
			if ((wait || time) && (await pacer.linger(due - pacer.now()))) return;
			if (text) world.setTalking(speech.talkers);
			if (/[\p{L}\p{N}\p{S}!?]/u.test(text)) speaker.blip(speech);
			box.reveal(Math.min(box.shown + 1, box.pageEnd));
			if (text) due += time * scale;
		}
	}
}
