// The built-in blips and interface sounds.

import { hash } from "../hash.js";

/** @import { Voice } from "../scene/state.js" */
/** @typedef {[wave: OscillatorType, hertz: number, length: number, volume: number, at?: number, bend?: number]} Note
 * Times are in seconds. `bend` multiplies the pitch by the end. */

/** @satisfies {Record<string, Note[]>} */
export const TUNES = {
	typewriter: [
		["square", 1900, 0.02, 0.09, 0, 0.3],
		["triangle", 190, 0.05, 0.3, 0, 0.5],
	],
	proceed: [["sine", 1175, 0.05, 0.07]],
	move: [["triangle", 880, 0.04, 0.1]],
	pick: [
		["triangle", 784, 0.07, 0.2],
		["triangle", 1175, 0.16, 0.2, 0.06],
	],
	cancel: [
		["triangle", 587, 0.06, 0.2],
		["triangle", 440, 0.12, 0.2, 0.06],
	],
	item: [659, 831, 988, 1319].map((hertz, at) => /** @type {Note} */ (["triangle", hertz, 0.35, 0.16, at * 0.08])),
	damage: [
		["sawtooth", 220, 0.35, 0.16, 0, 0.25],
		["square", 82, 0.3, 0.12, 0, 0.5],
	],
	heal: [
		["sine", 523, 0.3, 0.18, 0, 2],
		["sine", 1319, 0.3, 0.1, 0.15],
	],
	lock: [
		["square", 98, 0.25, 0.14, 0.3, 0.6],
		["triangle", 1480, 0.3, 0.08, 0.3],
		["sine", 55, 0.9, 0.3],
	],
	shatter: [2637, 3322, 1976, 3951, 2349].map(
		(hertz, at) => /** @type {Note} */ (["triangle", hertz, 0.3, 0.08, at * 0.035, 0.9]),
	),
};

/** With no gender given, the name sets the pitch, so that speakers differ. @param {Voice} voice @returns {Note[]} */
export function blipNotes({ gender, name }) {
	const hertz = gender === "female" ? 740 : gender === "male" || !name ? 392 : 330 + (hash(name) % 9) * 40;
	return [
		["square", hertz, 0.05, 0.05],
		["sine", hertz, 0.055, 0.12],
	];
}

/** @param {AudioNode} output @param {Note[]} notes */
export function playNotes(output, notes) {
	const { context } = output;
	// Notes would pile up, and all sound at once when it resumes.
	if (context.state !== "running") return;
	for (const [type, frequency, length, volume, at = 0, bend = 1] of notes) {
		const start = context.currentTime + at;
		const tone = new OscillatorNode(context, { type, frequency });
		const envelope = new GainNode(context, { gain: 0 });
		tone.frequency.setValueAtTime(frequency, start).exponentialRampToValueAtTime(frequency * bend, start + length);
		envelope.gain
			.setValueAtTime(0, start)
			.linearRampToValueAtTime(volume, start + 0.004)
			.exponentialRampToValueAtTime(volume / 30, start + length);
		tone.connect(envelope).connect(output);
		tone.onended = () => envelope.disconnect();
		tone.start(start);
		tone.stop(start + length);
	}
}
