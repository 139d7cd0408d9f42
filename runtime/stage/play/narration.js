// Events in words, for a screen reader and the backlog.

import { phrases, translated, words } from "../words.js";

/** @import { NoticeEvent } from "../protocol.js" */
/** @import { Step } from "./beats.js" */

/** @param {NoticeEvent} notice */
export function noticeText(notice) {
	if ("value" in notice) return phrases.level(words[notice.kind], notice.value);
	return notice.kind === "game_over" ? words.gameOver : phrases.said(words[notice.kind][notice.type], notice.display);
}

/** What a player who cannot see the step needs to hear, if anything. @param {Step} step */
export function narrate({ event, before, after }) {
	if (event.event === "speech") {
		return event.speaker && !event.keep ? phrases.said(event.speaker, event.text) : event.text;
	}
	if (event.event === "notice") return noticeText(event);
	if (event.event !== "stage") return null;
	const { popup, evidence, locks, noise, pulses } = after;
	if (popup && popup !== before.popup) return translated("popups", popup.name);
	if (evidence && evidence !== before.evidence) {
		return phrases.shown(after.record.find(({ name }) => name === evidence.name)?.display ?? evidence.name);
	}
	if (locks && locks !== before.locks) return phrases.locks(locks.left);
	if (noise && noise !== before.noise) return phrases.level(words.noise, phrases.percent(noise.to));
	const emotion = Object.keys(pulses).find((name) => pulses[name] && pulses[name] !== before.pulses[name]);
	return emotion ? phrases.pulsing(words.emotions[emotion]) : null;
}
