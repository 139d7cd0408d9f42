// Cuts the queue of events into beats. A beat is all that happens in one frame: the events up to and
// including the first that the script waits for.

import { fold } from "../scene/fold.js";

/** @import { GameEvent } from "../protocol.js" */
/** @import { Scene } from "../scene/state.js" */
/** @typedef {{event: GameEvent, before: Scene, after: Scene}} Step */

/** Keeps the page responsive in a loop that never waits. */
const LONGEST_BEAT = 200;
const PASSING = ["stage", "notice", "answer", "chapter", "warning", "error"];
const PICTURE_FADE = /^Fade(In|Out)(Background|Character|Foreground|Scene)$/;

/** @param {Scene} scene @param {GameEvent[]} events @param {number} at @returns {Step} */
export function stepAt(scene, events, at) {
	return { event: events[at], before: scene, after: fold(scene, events[at], events[at + 1]) };
}

/** The characters that a step brings on, or gives a new emote. @param {Step} step */
export function entrances({ before, after }) {
	if (before.positions === after.positions) return [];
	return after.positions.flatMap(({ actor }) =>
		actor && !before.positions.some((old) => old.actor === actor) ? actor : [],
	);
}

/**
 * How long the script waits after a stage instruction, or the assets whose length decides that.
 * @param {Step} step
 */
export function waitAfter(step) {
	const { event, after } = step;
	if (event.event !== "stage") return {};
	const { instruction, parameters } = event;
	if (PICTURE_FADE.test(instruction)) return { time: parameters.duration };
	if (instruction === "DisplayPopupWait") return { popup: after.popup };
	if (instruction === "SoundPause") return { sound: after.catalog.asset("sounds", parameters.name) };
	if (parameters.wait) {
		return { time: parameters.duration + (instruction === "PanCamera" ? (after.camera.delay ?? 0) : 0) };
	}
	return { pre: entrances(step).find((actor) => actor.waitsForPre && actor.pre)?.pre };
}

/** @param {Step} step */
function waits(step) {
	const { time, popup, sound, pre } = waitAfter(step);
	return !PASSING.includes(step.event.event) || time > 0 || Boolean(popup ?? sound ?? pre);
}

/**
 * Whether a step takes away speech that no `Break` has followed. Speech that `keep` goes on with stays.
 * @param {Step} step @param {GameEvent[]} events @param {number} at
 */
export function hidesUnread({ event, before, after }, events, at) {
	if (before.acknowledged || !before.box.shown || event.event === "answer") return false;
	if (after.box.shown && after.speech === before.speech) return false;
	const next = events.slice(at, at + LONGEST_BEAT).find((later) => !PASSING.includes(later.event));
	return !(after.speech && next?.event === "speech" && next.keep);
}

/** Unread speech is hidden only by a beat's first step. @param {Scene} scene @param {GameEvent[]} events @param {number} at */
export function beatAt(scene, events, at) {
	const steps = [stepAt(scene, events, at)];
	for (let last = steps[0]; !waits(last) && steps.length < LONGEST_BEAT && ++at < events.length;) {
		last = stepAt(last.after, events, at);
		if (hidesUnread(last, events, at)) break;
		steps.push(last);
	}
	return steps;
}

/** Whether most of the picture may look different. @param {Scene} before @param {Scene} after */
export function isCut(before, after) {
	return (
		before.location?.background.name !== after.location?.background.name ||
		before.popup !== after.popup ||
		before.camera.x !== after.camera.x ||
		before.camera.y !== after.camera.y ||
		before.color !== after.color ||
		before.whole.shown !== after.whole.shown ||
		before.background.shown !== after.background.shown ||
		before.foreground.shown !== after.foreground.shown
	);
}
