// Events and assets as the game sends them, for the tests that need no browser.

import { Catalog } from "../../../runtime/stage/scene/catalog.js";
import { fold } from "../../../runtime/stage/scene/fold.js";
import { emptyScene } from "../../../runtime/stage/scene/state.js";

const DEFAULTS = {
	LoadLocation: { x: 0, y: 0 },
	LoadCharacter: { position: "Center", x: 0, y: 0, name: null, emote: null, play_pre: null, wait_for_pre: null },
	SetCharacter: { position: "Center", name: null, play_pre: null, wait_for_pre: null },
	PanCamera: { y: 0, duration: 0, linear: false, wait: false },
	PlaySound: { delay: 0, loop: false, loop_delay: 0 },
};

export const stage = (instruction, given = {}) => ({
	event: "stage",
	instruction,
	parameters: { ...DEFAULTS[instruction], ...given },
});

export const segment = (text, more) => ({ text, color: null, wait: 0, speed: null, word_by_word: false, ...more });

export function speech(speaker, text, more) {
	const manner = { keep: false, still: false, typewriter: false, silent: false, position: "Center" };
	return { event: "speech", speaker, text, segments: [segment(text)], ...manner, ...more };
}

export const BREAK = { event: "break" };

function emote(name, idle, more) {
	const rest = { talk: null, pre: null, play_pre: null, wait_for_pre: null, blip: null, sound: null, sound_delay: 0 };
	return { names: [name], idle, ...rest, ...more };
}

function assetSet(chapter, kinds) {
	const all = ["locations", "characters", "popups", "evidence", "profiles", "music", "sounds", "blips", "misc", "ui"];
	return { chapter, ...Object.fromEntries(all.map((kind) => [kind, []])), ...kinds };
}

const ASSETS = [
	assetSet(null, {
		locations: [
			{ names: ["Lobby", "Lobby.png"], background: 1, foreground: 2, fit: false },
			{ names: ["set/Café"], background: 3, foreground: null, fit: true },
		],
		characters: [
			{
				names: ["Wren"],
				blip: 10,
				gender: "female",
				fit: false,
				emotes: [
					emote("Smile", 11, { talk: 12 }),
					emote("Point", 13, { pre: 14, blip: 15 }),
					emote("Nod", 16, { pre: 17, play_pre: false, wait_for_pre: false }),
				],
			},
			{ names: ["Otto"], blip: 20, gender: null, fit: false, emotes: [emote("Doze", 21)] },
		],
		music: [{ names: ["Trial", "Trial.ogg"], file: 30 }],
		sounds: [{ names: ["Rain", "Rain.wav"], file: 31 }],
		ui: [
			{ names: ["Plain"], file: 40 },
			{ names: ["Plain_NoName"], file: 41 },
			{ names: ["Fancy"], file: 42 },
		],
	}),
	assetSet(2, { locations: [{ names: ["Lobby"], background: 50, foreground: null, fit: false }] }),
];

export function sceneAfter(...events) {
	return events.reduce((scene, event, at) => fold(scene, event, events[at + 1]), emptyScene(new Catalog(ASSETS)));
}
