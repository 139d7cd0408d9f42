// What is seen or heard once and leaves nothing in the scene: shakes, flashes, sounds, and notices.

import { atLeastTen, clamp } from "../scene/state.js";
import { entrances } from "./beats.js";

/** @import { Parts } from "./director.js" */
/** @import { Step } from "./beats.js" */

/** @param {Step} step @param {Parts} parts */
export function cue(step, { screen, speaker, settings, pacer, flashLimit }) {
	const { event, before, after } = step;
	if (event.event === "stage" && event.instruction === "StopSound") {
		speaker.stop(after.catalog.asset("sounds", event.parameters.name));
	}
	if (pacer.skipping) return;

	if (event.event === "notice" && "name" in event) {
		screen.hud.notify(event, after.catalog.itemPicture(event));
		if (event.kind === "added") speaker.tune("item");
	} else if (event.event === "notice" && "value" in event && event.value !== before[event.kind].value) {
		speaker.tune(event.value < before[event.kind].value ? "damage" : "heal");
	}
	if (event.event !== "stage") return;

	for (const { sound, soundDelay } of entrances(step)) if (sound) speaker.play(sound, soundDelay);
	if (after.locks && after.locks !== before.locks) {
		speaker.tune(after.locks.left < after.locks.count ? "shatter" : "lock");
	}
	const { name, delay, loop, intensity, duration } = event.parameters;
	if (event.instruction === "PlaySound" && !loop) speaker.play(after.catalog.asset("sounds", name), atLeastTen(delay));
	if (settings.calm) return;

	const now = performance.now();
	if (event.instruction === "Shake") screen.world.shake(clamp(intensity, 0, 255), clamp(duration, 10, 65_535));
	if (event.instruction === "FlashScene" && duration > 0 && !flashLimit.delay(2, now)) {
		flashLimit.count(now, now + Math.min(duration / 2, 500));
		screen.world.flash(duration);
	}
}
