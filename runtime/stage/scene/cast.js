// Positions, the characters on them, and their voices.

import { named } from "./catalog.js";
import { FADED, HIDDEN, SHOWN } from "./state.js";

/** @import { FileId, GameEvent, Parameters, SpeechEvent } from "../protocol.js" */
/** @import { Catalog } from "./catalog.js" */
/** @import { Actor, Fade, Picture, Position, Scene, Voice } from "./state.js" */

const CENTER = "Center";
const ALL = "All";
const RESTING_EMOTES = ["normal", "neutral", "idle", "default"];

/** The positions that a name means. @param {Scene} scene @param {string} name */
export function positionsNamed({ positions }, name) {
	const exact = positions.filter((position) => position.name === name);
	if (exact.length) return exact;
	return name === ALL ? positions : positions.filter((position) => position.name === CENTER);
}

/** @param {Scene} scene @param {string} name @param {(position: Position) => Partial<Position>} change */
export function changePositions(scene, name, change) {
	const meant = positionsNamed(scene, name);
	return { positions: scene.positions.map((old) => (meant.includes(old) ? { ...old, ...change(old) } : old)) };
}

/** @param {Scene} scene @param {Parameters} given @param {GameEvent} [next] @returns {Partial<Scene>} */
export function loadCharacter(scene, given, next) {
	const everyone = scene.positions.length ? scene.positions.map(({ name }) => name) : [CENTER];
	const positions = [...scene.positions];
	let actor = null;
	for (const name of given.position === ALL ? everyone : [given.position]) {
		actor = given.name ? cast(scene.catalog, given.name, given).actor : null;
		const at = positions.findIndex((position) => position.name === name);
		const place = { x: given.x, y: given.y, duration: 0 };
		positions[at < 0 ? positions.length : at] = { name, place, fade: SHOWN, actor };
	}
	return { positions, box: boxAfter(scene, actor?.waitsForPre ?? given.wait_for_pre, next, HIDDEN) };
}

/** @param {Scene} scene @param {Parameters} given @param {GameEvent} [next] @returns {Partial<Scene>} */
export function setCharacter(scene, given, next) {
	if (given.name && !positionsNamed(scene, given.position).length) {
		const center = { name: CENTER, place: { x: 0, y: 0, duration: 0 }, fade: SHOWN, actor: null };
		scene = { ...scene, positions: [...scene.positions, center] };
	}
	/** @type {Actor[]} */
	const entered = [];
	const { positions } = changePositions(scene, given.position, (position) => {
		const name = given.name || position.actor?.name;
		if (!name) return {};
		const { actor, lacksEmote } = cast(scene.catalog, name, given);
		if (lacksEmote) return {};
		entered.push(actor);
		return { actor };
	});
	return entered.length ? { positions, box: boxAfter(scene, entered[0].waitsForPre, next, FADED) } : {};
}

/** @param {Scene} scene @param {boolean | null} waits @param {GameEvent | undefined} next @param {Fade} exit */
function boxAfter(scene, waits, next, exit) {
	return waits === false && next?.event === "speech" ? scene.box : exit;
}

/** @param {Catalog} catalog @param {string} name @param {Parameters} given */
function cast(catalog, name, given) {
	const entries = catalog.entries("characters", name).filter(({ emotes }) => emotes.length);
	const wanted = given.emote ? [given.emote] : [...RESTING_EMOTES, entries[0]?.emotes[0].names[0] ?? ""];
	const [found] = wanted.flatMap((spelling) =>
		entries.flatMap(({ emotes, fit }) => {
			const emote = named(emotes, spelling);
			return emote ? { ...emote, fit } : [];
		}),
	);
	const title = given.emote ? `${name}/${given.emote}` : name;
	/** @param {FileId} file @param {Picture["play"]} play @returns {Picture} */
	const picture = (file, play) => ({ kind: "characters", name: title, file, play, fit: found?.fit ?? false });
	const { idle = null, talk = null, pre = null, blip = null, sound = null } = found ?? {};
	const playsPre = given.play_pre ?? found?.play_pre ?? true;
	// Packs are made for a player that repeats every idle and talking animation.
	const play = found?.fit ? "loop" : "as-is";
	/** @type {Actor} */
	const actor = {
		name,
		emote: given.emote ?? null,
		idle: picture(idle ?? talk, play),
		talk: talk !== null && idle !== null && talk !== idle ? picture(talk, play) : null,
		pre: playsPre && pre !== null ? picture(pre, "once") : null,
		waitsForPre: given.wait_for_pre ?? found?.wait_for_pre ?? true,
		voice: voiceOf(catalog, name, blip),
		sound: sound !== null && given.play_pre !== false ? { kind: "sounds", name: title, file: sound } : null,
		soundDelay: found?.sound_delay ?? 0,
	};
	return { actor, lacksEmote: !found && entries.length > 0 };
}

/** @param {Catalog} catalog @param {string} name @param {FileId} emoteBlip @returns {Voice} */
function voiceOf(catalog, name, emoteBlip = null) {
	const entries = catalog.entries("characters", name);
	const gender = entries.find((entry) => entry.gender)?.gender ?? null;
	const file =
		emoteBlip ??
		entries.find((entry) => entry.blip !== null)?.blip ??
		catalog.asset("blips", name).file ??
		catalog.asset("blips", gender ?? "male").file;
	return { name, gender, blip: file === null ? null : { kind: "blips", name, file } };
}

/** @param {Scene} scene @param {SpeechEvent} speech @returns {Voice | null} */
export function voiceFor(scene, { speaker, silent, typewriter, still, position }) {
	const { catalog } = scene;
	if (silent) return null;
	if (typewriter) {
		const blip = catalog.asset("blips", "typewriter");
		return { name: "", gender: null, blip: blip.file === null ? null : blip };
	}
	const name = speaker ?? "";
	const isKnown = catalog.entries("characters", name).length + catalog.entries("blips", name).length > 0;
	const actor = positionsNamed(scene, position).find((meant) => meant.actor)?.actor;
	return !actor || (still && isKnown) ? voiceOf(catalog, name) : actor.voice;
}
