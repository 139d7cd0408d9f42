// The scene as a fold over events. Loading, undoing and looking ahead are this fold with nothing drawn.

import { positionsNamed, voiceFor } from "./cast.js";
import { RULES } from "./instructions.js";
import { FADED, SHOWN, emptyScene } from "./state.js";

/** @import { GameEvent, NoticeEvent, SpeechEvent } from "../protocol.js" */
/** @import { Scene } from "./state.js" */

/** Prompts that do not follow from what was just said, and so put the text box away. */
const MENUS = ["investigation", "examine", "move", "talk", "chapter"];
/** Far more than the box can show. Bounds the cost of an endless run of `keep`. */
const MOST_KEPT = 500;

/** @param {Scene} scene @param {GameEvent} event @param {GameEvent} [next] @returns {Scene} */
export function fold(scene, event, next) {
	switch (event.event) {
		case "start":
			return emptyScene(scene.catalog.inChapter(null));
		case "chapter":
			return { ...emptyScene(scene.catalog.inChapter(event.index), event), record: event.record };
		case "stage":
			return { ...scene, ...RULES[event.instruction]?.(scene, event.parameters, next) };
		case "speech":
			return { ...scene, speech: speechAfter(scene, event), box: SHOWN, acknowledged: false };
		case "notice":
			return { ...scene, ...noticed(scene, event) };
		case "break":
			return { ...scene, acknowledged: true };
		case "prompt":
			return { ...scene, record: event.record, box: scene.acknowledged ? boxAt(scene, event.kind) : scene.box };
		case "answer":
			return { ...scene, acknowledged: true, box: boxAt(scene, event.kind) };
		default:
			return scene;
	}
}

/** @param {Scene} scene @param {string} kind */
function boxAt(scene, kind) {
	return MENUS.includes(kind) ? FADED : scene.box;
}

/** @param {Scene} scene @param {SpeechEvent} event */
function speechAfter(scene, event) {
	const last = event.keep ? scene.speech : null;
	return {
		speaker: event.speaker ?? last?.speaker ?? null,
		kept: last ? [...last.kept, ...last.segments].slice(-MOST_KEPT) : [],
		segments: event.segments,
		typewriter: event.typewriter,
		talkers: event.still ? [] : positionsNamed(scene, event.position).map(({ name }) => name),
		voice: voiceFor(scene, event),
	};
}

/** @param {Scene} scene @param {NoticeEvent} notice @returns {Partial<Scene>} */
function noticed(scene, notice) {
	if ("value" in notice) {
		const { kind, value } = notice;
		const most = Math.max(scene[kind].most, value);
		return { [kind]: { value, most, shown: true, slide: true, flashing: 0 } };
	}
	if (notice.kind === "game_over") return {};
	const { type, name, display, description } = notice;
	const others = scene.record.filter((item) => item.type !== type || item.name !== name);
	return { record: notice.kind === "added" ? [...others, { type, name, display, description }] : others };
}
