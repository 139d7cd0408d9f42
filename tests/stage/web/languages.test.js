// A translated game, served by its executable and as a page.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { BLUE, RED, png } from "../support/files.js";
import { aacsc } from "../support/launch.js";
import { project, visit } from "../support/player.js";

const po = (...entries) =>
	entries.map(([context, id, text]) => `msgctxt "${context}"\nmsgid "${id}"\nmsgstr "${text}"\n`).join("\n");
const CASE = {
	"Prelude.aacs": `LL:["Hall"]; DT:["Ida"|"Tea?"]; BC:["Yes"|-|-|-|"Yes"|-|-|-]; Frame:["Yes"]< DT:["Ida"|"Poured."]; Break; >;`,
	"Assets/Locations/Hall.png": png(256, 192, RED),
	"Translations/ar/Locations/Hall.png": png(256, 192, BLUE),
	"Translations/ar.po": po(
		["interface", "Start", "ابدأ"],
		["option", "Yes", "نعم"],
		["Ida, in Yes", "Poured.", "تفضل الشاي."],
	),
	"Translations/ja.po": po(["interface", "Continue", "つづきから"], ["Ida, in Yes", "Poured.", "どうぞ。"]),
};

async function playInArabic(player) {
	await player.click("ابدأ");
	await player.reads("Tea?");
	await player.sees([10, 10, BLUE]);
	await player.click("نعم");
	await player.reads("تفضل الشاي.");
	const style = () => [
		document.documentElement.lang,
		getComputedStyle(document.querySelector("#stage .text")).direction,
	];
	assert.deepEqual(await player.page.evaluate(style), ["ar", "rtl"]);
}

async function chooseJapanese(player) {
	await player.click("Settings");
	await player.page.getByLabel("Language").selectOption({ label: "日本語" });
}

test("--locale picks the text, the words and the assets, and the settings change them in play", async (t) => {
	const made = project(t, CASE);
	const game = await made.serve({ program: made.build(), flags: ["--locale", "ar"] });
	const player = await visit(t, game.address);
	await playInArabic(player);
	await chooseJapanese(player);
	await player.click("Start");
	await player.reads("どうぞ。");
	await player.sees([10, 10, RED]);
});

test("a page starts in the browser's language, and keeps another that is chosen", async (t) => {
	const made = project(t, CASE);
	execFileSync(aacsc(), [made.folder, "-o", join(made.root, "game.html")], { stdio: "pipe" });
	const address = pathToFileURL(join(made.root, "game.html")).href;
	const player = await visit(t, address, { settings: null, device: { locale: "ar-EG" } });
	await playInArabic(player);
	await chooseJapanese(player);
	await player.button("つづきから").waitFor();
	await player.page.goto(address);
	await player.click("つづきから");
	await player.reads("どうぞ。");
});
