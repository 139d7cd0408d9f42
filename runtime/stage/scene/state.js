// All that is on the stage at one moment, as plain data that is never changed in place.
// A part that a script sets again is a new object, which tells the view to draw it again.
// A part with a `duration` also says how it came to be so; a replay ignores that.

/** @import { FileId, Item, Segment } from "../protocol.js" */
/** @import { Catalog } from "./catalog.js" */

/**
 * @typedef {{kind: string, name: string, file: FileId}} Sound With no file, silence.
 * @typedef {Sound & {play: "as-is" | "once" | "loop", fit: boolean}} Picture With no file, a placeholder.
 * @typedef {{shown: boolean, duration: number, delay?: number}} Fade
 * @typedef {{x: number, y: number, duration: number, delay?: number, linear?: boolean}} Place
 * @typedef {{blip: Sound | null, gender: string | null, name: string}} Voice
 * @typedef {{name: string, emote: string | null, idle: Picture, talk: Picture | null, pre: Picture | null,
 *   waitsForPre: boolean, voice: Voice, sound: Sound | null, soundDelay: number}} Actor
 * @typedef {{name: string, place: Place, fade: Fade, actor: Actor | null}} Position
 * @typedef {{value: number, most: number, shown: boolean, slide: boolean, flashing: number}} Bar
 *
 * @typedef {object} Speech
 * @property {string | null} speaker
 * @property {Segment[]} kept What stood in the box already.
 * @property {Segment[]} segments
 * @property {boolean} typewriter
 * @property {string[]} talkers The positions that show their talking animation.
 * @property {Voice | null} voice
 *
 * @typedef {object} Scene
 * @property {Catalog} catalog
 * @property {{background: Picture, foreground: Picture | null} | null} location
 * @property {Place} camera
 * @property {{picture: Picture, playing: boolean} | null} animation
 * @property {Position[]} positions From back to front.
 * @property {Fade} background
 * @property {Fade} foreground
 * @property {Fade} whole The fade of all three, to `color`.
 * @property {string} color
 * @property {Picture | null} popup
 * @property {Picture | null} evidence
 * @property {{named: Picture, nameless: Picture} | null} skin
 * @property {Fade} box
 * @property {Speech | null} speech
 * @property {boolean} acknowledged The player has gone on since the speech.
 * @property {Bar} health
 * @property {Bar} psyche
 * @property {Bar} badges
 * @property {{count: number, left: number, black: boolean} | null} locks
 * @property {boolean} mood
 * @property {Record<string, number>} pulses Diameters, by emotion.
 * @property {{from: number, to: number} | null} noise
 * @property {Sound | null} music
 * @property {number} musicDelay How long the last track went on after it was stopped.
 * @property {Fade} musicFade
 * @property {{sound: Sound, delay: number, gap: number}[]} loops
 * @property {Item[]} record
 */

/** @type {Fade} */
export const SHOWN = { shown: true, duration: 0 };
/** @type {Fade} */
export const HIDDEN = { shown: false, duration: 0 };
/** How the text box leaves. @type {Fade} */
export const FADED = { shown: false, duration: 120 };

export const EMOTIONS = ["happy", "angry", "sad", "surprised"];

/** @param {Catalog} catalog @returns {Scene} */
export function emptyScene(catalog, { health, psyche, badges } = { health: 100, psyche: 100, badges: 5 }) {
	const bar = { most: 100, shown: false, slide: false, flashing: 0 };
	return {
		catalog,
		location: null,
		camera: { x: 0, y: 0, duration: 0 },
		animation: null,
		positions: [],
		background: SHOWN,
		foreground: SHOWN,
		whole: SHOWN,
		color: "#000000",
		popup: null,
		evidence: null,
		skin: null,
		box: HIDDEN,
		speech: null,
		acknowledged: true,
		health: { ...bar, value: health },
		psyche: { ...bar, value: psyche },
		badges: { ...bar, value: badges, most: badges },
		locks: null,
		mood: false,
		pulses: {},
		noise: null,
		music: null,
		musicDelay: 0,
		musicFade: SHOWN,
		loops: [],
		record: [],
	};
}

/** The pictures that must be loaded to draw it. @param {Scene} scene @returns {Picture[]} */
export function picturesOf({ location, animation, positions, popup, evidence, skin }) {
	return [
		location?.background,
		location?.foreground,
		animation?.picture,
		...positions.flatMap(({ actor }) => [actor?.idle, actor?.talk, actor?.pre]),
		popup,
		evidence,
		skin?.named,
		skin?.nameless,
	].flatMap((picture) => (picture && picture.file !== null ? picture : []));
}

/** A fade's duration or a sound's delay: 1 to 9 count as 10. @param {number} time */
export function atLeastTen(time) {
	return time > 0 ? Math.max(time, 10) : 0;
}

/** @param {number} value @param {number} least @param {number} most */
export function clamp(value, least, most) {
	return Math.min(Math.max(value, least), most);
}
