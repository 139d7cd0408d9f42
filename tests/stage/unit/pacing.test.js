import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settle } from "node:timers/promises";
import { layoutFor } from "../../../runtime/stage/controls/layout.js";
import { beatAt, hidesUnread, stepAt } from "../../../runtime/stage/play/beats.js";
import { FlashLimit } from "../../../runtime/stage/play/flash-limit.js";
import { Cancelled, Pacer } from "../../../runtime/stage/play/pacer.js";
import { spell } from "../../../runtime/stage/scene/letters.js";
import { formatTime } from "../../../runtime/stage/scene/timer.js";
import { BREAK, sceneAfter, segment, speech, stage } from "../support/events.js";

const WREN = stage("LoadCharacter", { name: "Wren", emote: "Smile" });

test("the script waits for what the manual says, and goes on after all else", () => {
	const waits = (event) => beatAt(sceneAfter(WREN), [event, BREAK], 0).length === 1;
	const waiting = [
		speech("A", "b"),
		{ event: "pause", duration: 10 },
		stage("DisplayPopupWait", { name: "Hey" }),
		stage("SoundPause", { name: "Rain" }),
		stage("PanCamera", { x: 1, duration: 5, wait: true }),
		stage("MoveCharacter", { position: "Center", x: 1, y: 0, duration: 5, wait: true }),
		stage("SetCharacter", { emote: "Point" }),
		stage("FadeInForeground", { duration: 5 }),
	];
	const passing = [
		stage("DisplayPopup", { name: "Hey" }),
		stage("PanCamera", { x: 1, duration: 5 }),
		stage("SetCharacter", { emote: "Point", wait_for_pre: false }),
		stage("SetCharacter", { emote: "Smile" }),
		stage("FadeOutMusic", { duration: 5 }),
		stage("FadeOutBackground", { duration: 0 }),
		stage("Shake", { intensity: 5, duration: 500 }),
		stage("FlashScene", { duration: 500 }),
		{ event: "notice", kind: "health", value: 5 },
	];
	assert.deepEqual(
		waiting.filter((event) => !waits(event)),
		[],
	);
	assert.deepEqual(passing.filter(waits), []);
});

test("speech that no Break follows is not taken away unread", () => {
	const said = [WREN, speech("A", "b")];
	const hides = (before, ...events) => hidesUnread(stepAt(sceneAfter(...before), events, 0), events, 0);
	const emote = stage("SetCharacter", { emote: "Smile" });
	assert.deepEqual([hides(said, speech("A", "c")), hides(said, emote, BREAK)], [true, true]);
	assert.deepEqual([hides([...said, BREAK], speech("A", "c")), hides(said, BREAK)], [false, false]);
	assert.equal(hides(said, emote, speech("A", "c", { keep: true })), false);
	assert.equal(beatAt(sceneAfter(...said), [stage("Shake"), speech("A", "c")], 0).length, 1);
});

test("letters keep accents and emoji whole, and words come whole after \\W", () => {
	assert.deepEqual(
		spell([segment("e\u0301👩‍⚖️")]).map(({ text }) => text),
		["e\u0301", "👩‍⚖️"],
	);
	const times = (...parts) => spell(...parts).map(({ wait, time }) => wait + time);
	assert.deepEqual(times([segment("a"), segment("bc", { wait: 500, speed: 7 })]), [40, 507, 7]);
	assert.deepEqual(times([segment("ab c", { word_by_word: true })]), [120, 0, 0, 40]);
	assert.ok(times([segment("a")], true)[0] > 40);
});

test("a timer's capitals are totals, and its small letters are parts", () => {
	const left = 3_600_000 + 2 * 60_000 + 3000 + 45;
	const formats = ["H:mm:ss.fff", "MM", "S", "h m s f", "ss.ff", "F"];
	assert.deepEqual(
		formats.map((format) => formatTime(format, left)),
		["1:02:03.045", "62", "3723", "1 2 3 45", "03.04", "3723045"],
	);
	assert.equal(formatTime("SS FFF", -5), "00 000");
});

test("no second holds more than three flashes", () => {
	const limit = new FlashLimit();
	const times = Array.from({ length: 100 }, (_, at) => at * 50).filter((now) => {
		if (limit.delay(2, now)) return false;
		limit.count(now, now + 20);
		return true;
	});
	assert.ok(times.length >= 12);
	times.slice(3).forEach((time, at) => assert.ok(time - times[at] >= 1000));
});

test("a press ends a Break but not a Pause, and nothing ends while a dialog is open", async () => {
	const pacer = new Pacer();
	const ended = [];
	pacer.wait(1e9).then(() => ended.push("pause"));
	pacer.press();
	await settle();
	assert.deepEqual(ended, []);
	pacer.mode = "skip";
	await settle();
	pacer.mode = "manual";
	pacer.proceed(0).then(() => ended.push("break"));
	const unpause = pacer.pause();
	pacer.press();
	await settle();
	assert.deepEqual(ended, ["pause"]);
	unpause();
	await settle();
	assert.deepEqual(ended, ["pause", "break"]);
	const waiting = pacer.until(new Promise(() => {}));
	pacer.cancel();
	await assert.rejects(waiting, Cancelled);
});

test("the picture keeps its shape and fits any window", () => {
	assert.deepEqual(
		[
			[390, 780],
			[844, 390],
			[1024, 768],
		].map((size) => layoutFor(...size, [256, 192]).name),
		["tall", "side", "strip"],
	);
	for (const screen of [
		[256, 192],
		[960, 540],
		[100, 400],
	]) {
		for (const [across, down] of [
			[320, 480],
			[390, 844],
			[844, 390],
			[1920, 1080],
		]) {
			const { width, height } = layoutFor(across, down, screen);
			assert.ok(width <= across + 0.01 && height <= down && Math.abs(width / height - screen[0] / screen[1]) < 0.01);
		}
	}
});
