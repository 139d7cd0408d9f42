import assert from "node:assert/strict";
import { test } from "node:test";
import { fold } from "../../../runtime/stage/scene/fold.js";
import { BREAK, sceneAfter, speech, stage } from "../support/events.js";

const LOBBY = stage("LoadLocation", { name: "Lobby" });
const WREN = stage("LoadCharacter", { name: "Wren", emote: "Smile" });
const OTTO = stage("LoadCharacter", { position: "Left", x: 5, name: "Otto", emote: "Doze" });
const HELLO = speech("Wren", "Hello.");
const names = (scene) => scene.positions.map(({ name }) => name);
const chapter = (index) => ({ event: "chapter", index, health: 100, psyche: 100, badges: 3, record: [] });
const notice = (kind, more) => ({ event: "notice", kind, ...more });

test("a location replaces the camera, the popup, the text box and the characters, and keeps the fades", () => {
	const before = [WREN, stage("DisplayPopup", { name: "Hey" }), stage("FadeOutBackground", { duration: 0 }), HELLO];
	const scene = sceneAfter(...before, stage("LoadLocation", { name: "Lobby", x: 7, y: 9 }));
	assert.deepEqual([scene.location.background.file, scene.location.foreground.file], [1, 2]);
	assert.deepEqual([scene.camera.x, scene.camera.y, scene.positions, scene.popup], [7, 9, [], null]);
	assert.deepEqual([scene.box.shown, scene.background.shown], [false, false]);
});

test("names match in any case, normalisation and slash, and a chapter's assets come first", () => {
	const file = (name, ...before) => sceneAfter(...before, stage("LoadLocation", { name })).location.background.file;
	assert.deepEqual(
		[file("LOBBY.png"), file("SET\\cafe\u0301"), file("Attic"), file("constructor")],
		[1, 3, null, null],
	);
	assert.deepEqual([file("Lobby", chapter(2)), file("Lobby", chapter(1)), file("set/Café", chapter(2))], [50, 1, 3]);
});

test("a position that was never made means Center, and All means every one", () => {
	const unload = (position) => names(sceneAfter(WREN, OTTO, stage("UnloadCharacter", { position })));
	assert.deepEqual([unload("Left"), unload("Nowhere"), unload("All")], [["Center"], ["Left"], []]);
	const faded = sceneAfter(WREN, OTTO, stage("FadeOutCharacter", { duration: 3, position: "All" }));
	assert.deepEqual(
		faded.positions.map(({ fade }) => fade),
		Array(2).fill({ shown: false, duration: 10 }),
	);
	const moved = sceneAfter(WREN, OTTO, stage("MoveCharacter", { position: "Left", x: 1, y: 2, duration: 30 }));
	assert.deepEqual(
		moved.positions.map(({ place }) => place.x),
		[0, 1],
	);
});

test("an emote that a character lacks changes nothing, unless it has no files at all", () => {
	const before = sceneAfter(WREN, HELLO);
	assert.deepEqual(fold(before, stage("SetCharacter", { emote: "Sneer" })), before);
	const stranger = fold(before, stage("SetCharacter", { emote: "Sneer", name: "Toft" }));
	const { name, emote, idle } = stranger.positions[0].actor;
	assert.deepEqual([name, emote, idle.file, stranger.box.shown], ["Toft", "Sneer", null, false]);
});

test("a character with no emote named gets its first", () => {
	assert.equal(sceneAfter(stage("LoadCharacter", { name: "Otto" })).positions[0].actor.idle.file, 21);
});

test("pre-animations default to the emote's setting, and else to true", () => {
	const pre = (given) => {
		const { actor } = sceneAfter(WREN, stage("SetCharacter", given)).positions[0];
		return [actor.pre?.file, actor.waitsForPre];
	};
	assert.deepEqual(pre({ emote: "Point" }), [14, true]);
	assert.deepEqual(pre({ emote: "Point", play_pre: false }), [undefined, true]);
	assert.deepEqual(pre({ emote: "Nod" }), [undefined, false]);
	assert.deepEqual(pre({ emote: "Nod", play_pre: true, wait_for_pre: true }), [17, true]);
});

test("the box stays only if nothing waits for the pre-animation and speech follows directly", () => {
	const box = (wait_for_pre, next) =>
		fold(sceneAfter(WREN, HELLO), stage("SetCharacter", { emote: "Point", wait_for_pre }), next).box;
	assert.deepEqual([box(false, HELLO).shown, box(false, BREAK).shown, box(true, HELLO).shown], [true, false, false]);
	assert.deepEqual(sceneAfter(HELLO, WREN).box, { shown: false, duration: 0 });
});

test("LoadScene is a location and then a character", () => {
	const scene = sceneAfter(OTTO, stage("LoadScene", { args: ["Lobby", "Wren", "Point", "False", null, "Right"] }));
	assert.deepEqual([scene.location.background.file, names(scene), scene.positions[0].actor.pre], [1, ["Right"], null]);
	assert.deepEqual(names(sceneAfter(LOBBY, OTTO, stage("LoadScene", { args: [null, "Wren"] }))), ["Left", "Center"]);
});

test("the character at the position talks, whoever the speaker is", () => {
	const talkers = (more) => sceneAfter(WREN, OTTO, speech("Judge", "Hm.", more)).speech.talkers;
	assert.deepEqual([talkers({}), talkers({ position: "Left" }), talkers({ still: true })], [["Center"], ["Left"], []]);
});

test("a blip is the still speaker's, the emote's, the character's, or built in", () => {
	const voice = (more, ...before) => sceneAfter(WREN, ...before, speech("Otto", "Hm.", more)).speech.voice;
	assert.equal(voice({ silent: true }), null);
	assert.equal(voice({ typewriter: true }).blip, null);
	assert.equal(voice({ still: true }).blip.file, 20);
	assert.equal(voice({ still: true, speaker: "Stranger" }).blip.file, 10);
	assert.equal(voice({}, stage("SetCharacter", { emote: "Point" })).blip.file, 15);
	assert.equal(voice({}).blip.file, 10);
});

test("keep goes on from the last speech, under its name", () => {
	const { speaker, kept } = sceneAfter(HELLO, BREAK, speech(null, " Again.", { keep: true })).speech;
	assert.deepEqual([speaker, kept.map(({ text }) => text)], ["Wren", ["Hello."]]);
	assert.deepEqual(sceneAfter(HELLO, LOBBY, speech(null, "New.", { keep: true })).speech.kept, []);
});

test("a scene fades to a colour with or without its #, and a flash can bring it back", () => {
	const out = (color) => stage("FadeOutScene", { duration: 0, color });
	assert.deepEqual(
		["ff0000", "#0f0", "url(x)"].map((color) => sceneAfter(out(color)).color),
		["#ff0000", "#0f0", "#000000"],
	);
	const flashed = (fade_in) => sceneAfter(out("000"), stage("FlashScene", { duration: 300, fade_in })).whole;
	assert.deepEqual([flashed(false).shown, flashed(true)], [false, { shown: true, duration: 0, delay: 150 }]);
});

test("a background animation must be prepared", () => {
	const [prepare, play] = [
		stage("PrepareBackgroundAnimation", { name: "Rain", loop: true }),
		stage("PlayBackgroundAnimation"),
	];
	assert.equal(sceneAfter(play).animation, null);
	assert.deepEqual([sceneAfter(prepare).animation.playing, sceneAfter(prepare, play).animation.playing], [false, true]);
	assert.equal(sceneAfter(prepare, play, stage("StopBackgroundAnimation"), play).animation, null);
});

test("a text box has a form for narration if there is one", () => {
	const skin = (name) => sceneAfter(stage("ChangeTextBox", { name: "Fancy" }), stage("ChangeTextBox", { name })).skin;
	assert.deepEqual([skin("plain").nameless.file, skin("Fancy").nameless.file, skin(null)], [41, 42, null]);
});

test("a change shows a bar, and its flashing stops at the next change, display or hide", () => {
	const flash = stage("FlashHealth", { amount: 30 });
	assert.equal(sceneAfter(flash).health.flashing, 30);
	for (const next of [notice("health", { value: 70 }), stage("DisplayHealth"), stage("HideHealth")]) {
		assert.equal(sceneAfter(flash, next).health.flashing, 0);
	}
	const { badges, psyche } = sceneAfter(chapter(1), notice("badges", { value: 2 }));
	assert.deepEqual([badges.value, badges.most, badges.shown, psyche.shown], [2, 3, true, false]);
	assert.equal(sceneAfter(stage("FlashBadgeHealth", { amount: 1 }), stage("StopBadgeHealthFlash")).badges.flashing, 0);
});

test("only black locks all break at once", () => {
	const locks = (mode, ...breaks) =>
		sceneAfter(stage("PsycheLock", { mode }), ...breaks.map((all) => stage("BreakLock", { all }))).locks;
	assert.deepEqual(locks(3, true), { count: 3, left: 2, black: false });
	assert.deepEqual([locks(6).left, locks(6, false).left, locks(6, true).left], [5, 4, 0]);
	assert.deepEqual([locks(7), locks(1, false, false).left], [null, 0]);
});

test("music is heard after a fade-out, and the same track plays on", () => {
	const playing = sceneAfter(stage("PlayMusic", { name: "Trial" }));
	const again = stage("PlayMusic", { name: "trial.ogg" });
	assert.equal(fold(playing, again).music, playing.music);
	const revived = fold(fold(playing, stage("FadeOutMusic", { duration: 500 })), again);
	assert.notEqual(revived.music, playing.music);
	assert.ok(revived.musicFade.shown);
});

test("only looped sounds stay in the scene, until they are stopped by any spelling", () => {
	const rain = stage("PlaySound", { name: "Rain", loop: true, loop_delay: 4 });
	assert.deepEqual(sceneAfter(stage("PlaySound", { name: "Rain" })).loops, []);
	assert.deepEqual(
		sceneAfter(rain, rain).loops.map(({ sound, gap }) => [sound.file, gap]),
		[[31, 10]],
	);
	assert.deepEqual(sceneAfter(rain, stage("StopSound", { name: "RAIN.wav" })).loops, []);
});

test("the record follows notices, and a chapter starts afresh", () => {
	const key = { type: "evidence", name: "Key", display: "A key", description: null };
	const profile = { ...key, type: "profile" };
	assert.deepEqual(sceneAfter(notice("added", key), notice("added", profile), notice("removed", key)).record, [
		profile,
	]);
	const { location, record } = sceneAfter(LOBBY, notice("added", key), chapter(2));
	assert.deepEqual([location, record], [null, []]);
});

test("a menu puts away speech that has been read, and a question keeps it", () => {
	const shown = (kind, ...before) => sceneAfter(HELLO, ...before, { event: "prompt", kind, record: [] }).box.shown;
	assert.deepEqual(
		[shown("investigation", BREAK), shown("investigation"), shown("choose", BREAK)],
		[false, true, true],
	);
});

test("folding leaves the earlier scene as it was, and passes over what it does not know", () => {
	const before = sceneAfter(LOBBY, WREN, HELLO);
	const copy = JSON.stringify(before);
	for (const event of [OTTO, stage("SetCharacter", { emote: "Point" }), notice("health", { value: 1 })])
		fold(before, event);
	assert.equal(JSON.stringify(before), copy);
	assert.deepEqual(fold(fold(before, stage("Juggle")), { event: "later" }), before);
});
