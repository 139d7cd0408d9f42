// What each stage instruction changes in the scene. Those that leave nothing behind are in play/cues.js.

import { changePositions, loadCharacter, positionsNamed, setCharacter } from "./cast.js";
import { nameKey } from "./catalog.js";
import { EMOTIONS, FADED, HIDDEN, SHOWN, atLeastTen, clamp } from "./state.js";

/** @import { GameEvent, Parameters } from "../protocol.js" */
/** @import { Picture, Scene, Sound } from "./state.js" */
/** @typedef {(scene: Scene, given: Parameters, next?: GameEvent) => Partial<Scene>} Rule */
/** @typedef {"health" | "psyche" | "badges"} BarName */

const MOST_LOCKS = 5;
const BLACK_LOCKS = 6;
const NO_LOCKS = 7;

/** @param {boolean} shown @param {Parameters} given */
const fade = (shown, { duration }) => ({ shown, duration: atLeastTen(duration) });

/** @param {BarName} bar @param {boolean} shown @returns {Rule} */
const showBar = (bar, shown) => (scene, given) => ({
	[bar]: { ...scene[bar], shown, slide: given.slide, flashing: 0 },
});

/** @param {BarName} bar @returns {Rule} */
const flashBar = (bar) => (scene, given) => ({
	[bar]: { ...scene[bar], shown: true, slide: false, flashing: Math.max(given.amount, 0) },
});

/** @type {Rule} */
function loadLocation({ catalog }, { name, x, y }) {
	const { background = null, foreground = null, fit = false } = catalog.entries("locations", name)[0] ?? {};
	/** @param {number | null} file @returns {Picture} */
	const picture = (file) => ({ kind: "locations", name, file, play: "as-is", fit });
	return {
		location: { background: picture(background), foreground: foreground === null ? null : picture(foreground) },
		camera: { x, y, duration: 0 },
		positions: [],
		popup: null,
		box: HIDDEN,
		speech: null,
	};
}

/** @type {Rule} */
function loadScene(scene, { args }, next) {
	const given = /** @type {unknown[]} */ (args).map((arg) => (arg == null || arg === "-" ? null : `${arg}`));
	const [location, name, emote, playPre, waitForPre, position] = given;
	/** @param {string | null} text */
	const flag = (text) => (text ? !/^(false|0)$/i.test(text) : null);
	const moved = location ? loadLocation(scene, { name: location, x: 0, y: 0 }) : {};
	if (!name) return moved;
	const pre = { play_pre: flag(playPre), wait_for_pre: flag(waitForPre) };
	const character = { position: position ?? "Center", x: 0, y: 0, name, emote, ...pre };
	return { ...moved, ...loadCharacter({ ...scene, ...moved }, character, next) };
}

/** Two spellings of one file are one sound. @param {Sound} first @param {Sound} second */
function isSame(first, second) {
	return first.file === second.file && (first.file !== null || nameKey(first.name) === nameKey(second.name));
}

/** @param {Scene} scene @param {Sound} sound */
const loopsWithout = (scene, sound) => scene.loops.filter((loop) => !isSame(loop.sound, sound));

/** @param {string} text */
function color(text) {
	return `#${/^#?([\da-f]{6}|[\da-f]{3})$/i.exec(text.trim())?.[1] ?? "000000"}`;
}

/** @type {Record<string, Rule>} */
export const RULES = {
	LoadLocation: loadLocation,
	LoadScene: loadScene,
	PanCamera: ({ box }, { x, y, duration, linear }) => ({
		camera: { x, y, linear, duration: Math.max(duration, 0), delay: box.shown && duration > 0 ? FADED.duration : 0 },
		box: FADED,
	}),

	LoadCharacter: loadCharacter,
	SetCharacter: setCharacter,
	MoveCharacter: (scene, { position, x, y, duration }) =>
		changePositions(scene, position, () => ({ place: { x, y, duration: Math.max(duration, 0) } })),
	UnloadCharacter(scene, { position }) {
		const meant = positionsNamed(scene, position);
		return { positions: scene.positions.filter((other) => !meant.includes(other)) };
	},

	FadeInBackground: (_, given) => ({ background: fade(true, given) }),
	FadeOutBackground: (_, given) => ({ background: fade(false, given) }),
	FadeInForeground: (_, given) => ({ foreground: fade(true, given) }),
	FadeOutForeground: (_, given) => ({ foreground: fade(false, given) }),
	FadeInCharacter: (scene, given) => changePositions(scene, given.position, () => ({ fade: fade(true, given) })),
	FadeOutCharacter: (scene, given) => changePositions(scene, given.position, () => ({ fade: fade(false, given) })),
	FadeInScene: (_, given) => ({ whole: fade(true, given) }),
	FadeOutScene: (_, given) => ({ whole: fade(false, given), color: color(given.color) }),
	FlashScene: (_, { fade_in, duration }) => (fade_in ? { whole: { ...SHOWN, delay: Math.max(duration, 0) / 2 } } : {}),

	DisplayPopup: ({ catalog }, { name, loop }) => ({ popup: catalog.picture("popups", name, loop ? "loop" : "once") }),
	DisplayPopupWait: ({ catalog }, { name }) => ({ popup: catalog.picture("popups", name, "once") }),
	ClearPopup: () => ({ popup: null }),

	PrepareBackgroundAnimation: ({ catalog }, { name, loop }) => ({
		animation: { picture: catalog.picture("misc", name, loop ? "loop" : "once"), playing: false },
	}),
	PlayBackgroundAnimation: ({ animation }) =>
		animation && !animation.playing ? { animation: { ...animation, playing: true } } : {},
	StopBackgroundAnimation: () => ({ animation: null }),

	DisplayEvidence: ({ catalog }, { name, mode }) => ({
		evidence: catalog.itemPicture({ name, type: mode === 2 ? "profile" : "evidence" }),
	}),
	HideEvidence: () => ({ evidence: null }),

	ChangeTextBox({ catalog }, { name }) {
		if (!name || name === "-") return { skin: null };
		const named = catalog.picture("ui", name);
		const nameless = catalog.picture("ui", name.replace(/(\.(a?png|gif|webp|jpe?g|svg))?$/i, "_NoName"));
		return { skin: { named, nameless: nameless.file === null ? named : nameless } };
	},
	HideTextBox: (_, given) => ({ box: given.fade ? FADED : HIDDEN }),

	DisplayHealth: showBar("health", true),
	HideHealth: showBar("health", false),
	FlashHealth: flashBar("health"),
	PsycheDisplayHealth: showBar("psyche", true),
	PsycheHideHealth: showBar("psyche", false),
	PsycheFlash: flashBar("psyche"),
	DisplayBadgeHealth: showBar("badges", true),
	HideBadgeHealth: showBar("badges", false),
	FlashBadgeHealth: flashBar("badges"),
	StopBadgeHealthFlash: ({ badges }) => ({ badges: { ...badges, flashing: 0 } }),

	PsycheLock(_, { mode }) {
		const count = clamp(mode, 1, MOST_LOCKS);
		return { locks: mode === NO_LOCKS ? null : { count, left: count, black: mode === BLACK_LOCKS } };
	},
	BreakLock: ({ locks }, { all }) =>
		locks?.left ? { locks: { ...locks, left: all && locks.black ? 0 : locks.left - 1 } } : {},

	ShowMoodInterface: () => ({ mood: true }),
	HideMoodInterface: () => ({ mood: false, pulses: {} }),
	PulsateEmoji({ pulses }, { emotion, diameter }) {
		const name = emotion.toLowerCase();
		return EMOTIONS.includes(name) ? { pulses: { ...pulses, [name]: Math.max(diameter, 0) } } : {};
	},
	ShowNoise: (_, { from, to }) => ({ noise: { from, to } }),

	PlayMusic({ catalog, music, musicFade }, { name }) {
		const track = catalog.asset("music", name);
		return music && musicFade.shown && isSame(music, track) ? {} : { music: track, musicFade: SHOWN };
	},
	StopMusic: (_, { delay }) => ({ music: null, musicDelay: atLeastTen(delay) }),
	FadeInMusic: (_, given) => ({ musicFade: fade(true, given) }),
	FadeOutMusic: (_, given) => ({ musicFade: fade(false, given) }),

	PlaySound(scene, { name, delay, loop, loop_delay }) {
		if (!loop) return {};
		const sound = scene.catalog.asset("sounds", name);
		return { loops: [...loopsWithout(scene, sound), { sound, delay: atLeastTen(delay), gap: atLeastTen(loop_delay) }] };
	},
	StopSound: (scene, { name }) => ({ loops: loopsWithout(scene, scene.catalog.asset("sounds", name)) }),
};
