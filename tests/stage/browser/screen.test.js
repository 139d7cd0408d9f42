// What the stage instructions put on the screen, checked by its pixels.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BLACK, BLUE, CYAN, GREEN, MAGENTA, RED, WHITE, YELLOW } from "../support/files.js";
import { apng, cssSvg, gif, png, pngClaiming, pngWithoutPixels, smilSvg, webp } from "../support/files.js";
import { eventually, play } from "../support/player.js";

const ASSETS = {
	"case.toml": "screen = [256, 192]",
	"Assets/Locations/Hall/background.png": png(512, 192, (x) => (x < 256 ? RED : BLUE)),
	"Assets/Locations/Hall/foreground.png": png(512, 192, (x, y) => (x < 256 && y >= 100 ? YELLOW : null)),
	"Assets/Characters/Wren/Calm.png": png(40, 80, GREEN),
	"Assets/Characters/Wren/Calm.talk.png": png(40, 80, WHITE),
	"Assets/Characters/Wren/Cross.png": png(40, 80, CYAN),
	"Assets/Characters/Wren/Leap.png": png(40, 80, CYAN),
	"Assets/Characters/Wren/Leap.pre.gif": gif(40, [MAGENTA, MAGENTA], 600_000, true),
};
const withAssets = (script, more) => ({ "Prelude.aacs": script, ...ASSETS, ...more });

/** Plays steps of `[script, ...pixels]`, with a Break after each. */
async function check(t, steps, more) {
	// A whole scale, so that no edge falls inside one of the window's pixels.
	const device = { viewport: { width: 800, height: 384 } };
	const player = await play(t, withAssets(steps.map(([script]) => `${script} Break;`).join("\n"), more), { device });
	for (const [script, ...pixels] of steps) {
		await player.state("waiting");
		await player.sees(...pixels).catch((error) => assert.fail(`after ${script} ${error.message}`));
		await player.next();
	}
	await player.state("end");
}

test("locations, characters and the camera", (t) =>
	check(t, [
		['LoadLocation:["hall"];', [10, 10, RED], [10, 120, YELLOW]],
		[
			'LoadCharacter:["Left"|50|40|"Wren"|"Calm"];',
			[50, 40, GREEN],
			[49, 40, RED],
			[50, 39, RED],
			[89, 99, GREEN],
			[60, 110, YELLOW],
		],
		['SetCharacter:["Cross"|"Left"]; SetCharacter:["Absent"|"Left"];', [60, 50, CYAN]],
		['MoveCharacter:["Left"|220|0|100|true];', [60, 50, RED], [220, 0, CYAN]],
		["PanCamera:[200|0|100|false|true];", [20, 10, CYAN], [19, 10, RED], [55, 120, YELLOW], [56, 120, BLUE]],
		['UnloadCharacter:["Left"];', [30, 10, RED]],
		['LC:["Center"|260|0|"Wren"|"Calm"]; LoadLocation:["Hall"|256|0];', [10, 10, BLUE]],
		['LoadScene:["Hall"|"Wren"|"Cross"];', [10, 10, CYAN], [100, 10, RED]],
	]));

test("each layer fades apart from the others", (t) =>
	check(t, [
		[
			'LL:["Hall"]; LC:["Center"|50|40|"Wren"|"Calm"]; FadeOutBackground:[30];',
			[10, 10, BLACK],
			[60, 50, GREEN],
			[10, 120, YELLOW],
		],
		["FadeInBackground:[0]; FadeOutForeground:[30];", [10, 120, RED], [60, 110, GREEN]],
		["FadeInForeground:[5]; FadeOutCharacter:[30];", [60, 50, RED], [60, 110, YELLOW]],
		['FadeInCharacter:[30]; FadeOutScene:[30|"ff00ff"];', [60, 50, MAGENTA], [10, 120, MAGENTA]],
		["FlashScene:[60|true];", [60, 50, GREEN], [10, 10, RED]],
	]));

test("popups, animated backgrounds, evidence and text boxes", (t) =>
	check(
		t,
		[
			['LL:["Hall"]; LC:["Center"|0|0|"Wren"|"Calm"]; PrepareBackgroundAnimation:["Mist"];', [50, 10, RED]],
			["PlayBackgroundAnimation;", [50, 10, CYAN], [10, 10, GREEN]],
			['StopBackgroundAnimation; FadeOutScene:[0]; DisplayPopup:["Sign"];', [128, 96, MAGENTA], [50, 10, BLACK]],
			['ClearPopup; FadeInScene:[0]; DisplayEvidence:["Key"];', [128, 96, RED], [50, 10, RED], [28, 40, BLUE]],
			['DisplayEvidence:["Key"|2];', [28, 40, WHITE]],
			['HideEvidence; ChangeTextBox:["Slate"]; DT:["Wren"|"."];', [28, 40, GREEN], [200, 180, BLUE]],
			['DT:[-|"."];', [200, 180, CYAN]],
			["HideTextBox;", [200, 180, YELLOW]],
		],
		{
			"Assets/Misc/Mist.png": png(256, 192, CYAN),
			"Assets/Popups/Sign.png": png(60, 60, MAGENTA),
			"Assets/Evidence/Key.png": png(32, 32, BLUE),
			"Assets/Profiles/Key.png": png(32, 32, WHITE),
			"Assets/UI/Slate.png": png(256, 48, BLUE),
			"Assets/UI/Slate_NoName.png": png(256, 48, CYAN),
		},
	));

test("a pack's pictures are scaled to the screen's height and centred", (t) =>
	check(
		t,
		[
			[
				'LL:["set/witnessempty"]; LC:["Center"|10|0|"Guard"|"normal"];',
				[41, 20, BLUE],
				[42, 20, GREEN],
				[233, 190, GREEN],
				[234, 20, BLUE],
			],
		],
		{
			"case.toml": 'screen = [256, 192]\nassets = ["../pack"]',
			"../pack/characters/Guard/char.ini": "[Options]\nname=Guard\n[Emotions]\nnumber=1\n1=normal#-#stand#0#\n",
			"../pack/characters/Guard/(a)stand.png": png(96, 96, GREEN),
			"../pack/background/set/witnessempty.png": png(128, 96, BLUE),
		},
	));

for (const [make, extension] of [
	[gif, "gif"],
	[apng, "png"],
	[webp, "webp"],
	[smilSvg, "svg"],
	[cssSvg, "svg"],
]) {
	test(`${make.name}: a popup plays once and holds its last picture, or loops, whatever its file says`, async (t) => {
		const player = await play(
			t,
			withAssets(
				`LL:["Hall"]; DisplayPopupWait:["Endless"]; Pause:[300]; Break;
       DisplayPopup:["Single"|true]; Pause:[600]; Break;
       DisplayPopup:["Slow"]; DT:["A"|"Slow."]; Break; DT:["A"|"Still slow."]; Break;`,
				{
					[`Assets/Popups/Endless.${extension}`]: make(60, [GREEN, GREEN, GREEN, BLUE], 60, true),
					[`Assets/Popups/Single.${extension}`]: make(60, [CYAN, CYAN, MAGENTA], 130, false),
					[`Assets/Popups/Slow.${extension}`]: make(60, [WHITE, GREEN], 600_000, false),
				},
			),
		);
		await player.state("waiting");
		await player.sees([128, 96, BLUE]);
		for (let look = 0; look < 5; look++) assert.deepEqual(await player.pixel(128, 96), BLUE);
		await player.next();
		await player.state("waiting");
		await player.sees([128, 96, MAGENTA], [128, 96, CYAN]);
		await player.next();
		await player.sees([128, 96, WHITE]);

		// After a load, it has played already.
		await player.next();
		await player.reads("Still slow.");
		await player.page.reload();
		await player.click("Start");
		await player.sees([128, 96, GREEN]);
	});
}

test("a character talks while its text appears, and a pre-animation comes first", async (t) => {
	const script = `LL:["Hall"]; LC:["Center"|0|0|"Wren"|"Calm"];
    DT:["Otto"|"#{900000}ab"]; Break; DT:["Otto"|"#{900000}cd"|true]; Break;
    SetCharacter:["Leap"|-|-|false]; DT:["Wren"|"No leap."]; Break;
    SetCharacter:["Leap"]; DT:["Wren"|"Never said."];`;
	const player = await play(t, withAssets(script), { settings: null });
	await player.reads("a");
	await player.sees([10, 10, WHITE]);
	await player.key("Space");
	await player.reads("ab");
	await player.sees([10, 10, GREEN]);
	await player.next();
	await player.reads("c");
	await player.sees([10, 10, GREEN]);
	await player.key("Enter");
	await player.next();
	await player.sees([10, 10, CYAN]);
	await player.next();
	await player.sees([10, 10, MAGENTA]);
	assert.equal((await player.heard()).at(-1), "Wren: No leap.");
});

test("long text goes on in further pages, in any script, and a screen reader hears it once", async (t) => {
	const texts = [
		"word ".repeat(90).trim(),
		"異議あり、証人。".repeat(30),
		"مرحبا بالعالم ".repeat(30).trim(),
		"W".repeat(200),
	];
	const player = await play(
		t,
		`${texts.map((text) => `DT:["A"|"${text}"]; Break;`).join("")} DT:[-|"a#<3>#Redb\\NLc"]; DT:[-|" d"|-|-|true];`,
	);
	for (const text of texts) {
		const pages = [];
		while (pages.join("").length < text.length) {
			await player.state("waiting");
			pages.push(await player.text());
			const overflow = await player.page
				.locator(".text")
				.evaluate((box) => [box.scrollWidth - box.clientWidth, box.scrollHeight - box.clientHeight]);
			assert.ok(Math.max(...overflow) < 6, `${overflow}`);
			await player.next();
		}
		assert.ok(pages.length > 1);
		assert.equal(pages.join(""), text);
	}
	await player.reads("a   b\nc d");
	assert.equal(await player.page.locator(".text .red").first().textContent(), "b\nc");
	assert.deepEqual(await player.heard(), [...texts.map((text) => `A: ${text}`), "a   b\nc", " d"]);
});

test("bars, locks, the mood matrix and the timer", async (t) => {
	const player = await play(
		t,
		`Damage:[40]; FlashHealth:[20]; PsycheDisplayHealth; DestroyBadges; PsycheLock:[3]; BreakLock; Break;
    HideHealth; PsycheLock:[7]; ShowMoodInterface; PulsateEmoji:["Sad"|40]; ShowNoise:[80|30];
    Frame:["Late"]<Break;>; SetTimer:[7200000|"H:mm"|"Late"]; ButtonChoice:["Go"|-|-|-|"Late"|-|-|-];`,
	);
	const { page } = player;
	const bar = (name) => page.getByRole("img", { name });
	for (const name of ["Health 60", "Psyche 100", "Badges 4"]) await bar(name).waitFor();
	await eventually(async () => {
		const { x, width } = await page.locator(".health .track").boundingBox();
		const part = await page.locator(".health .at-stake").boundingBox();
		assert.deepEqual(
			[(part.x - x) / width, part.width / width].map((share) => Math.round(share * 100)),
			[40, 20],
		);
		assert.equal(await page.locator(".lock").count(), 2);
	});
	assert.ok((await bar("Health").boundingBox()).x < (await bar("Psyche").boundingBox()).x);
	await player.next();
	await bar("Health").waitFor({ state: "hidden" });
	await page.locator(".emotion.sad.pulsing").waitFor();
	await page.getByText("Noise 30%").first().waitFor();
	await page.getByRole("timer").getByText("1:59").waitFor();
	assert.equal(await page.locator(".lock").count(), 0);
});

function countAnimations() {
	const { animate } = Element.prototype;
	window.animated = { shakes: 0, flashes: 0 };
	Element.prototype.animate = function (frames, timing) {
		if (this.matches(".flash")) window.animated.flashes++;
		else if (this.matches(".world > :first-child")) window.animated.shakes++;
		return animate.call(this, frames, timing);
	};
}

test("flashes are limited, and reduced motion drops them and shakes", async (t) => {
	for (const [reducedMotion, expected] of [
		["no-preference", { shakes: 1, flashes: 3 }],
		["reduce", { shakes: 0, flashes: 0 }],
	]) {
		const player = await play(t, `Shake:[999|1]; ${"FlashScene; ".repeat(9)} Break;`, {
			device: { reducedMotion },
			prepare: countAnimations,
		});
		await player.state("waiting");
		assert.deepEqual(await player.page.evaluate(() => window.animated), expected);
	}
});

test("what is missing, broken or huge gets a labelled placeholder, and the game goes on", async (t) => {
	const player = await play(t, {
		"Prelude.aacs": `LL:["Attic"]; LC:["Center"|0|0|"Ghost"|"Pale"]; Break;
      LL:["Torn"]; Break; LL:["Vast"]; PlayMusic:["Static"]; DisplayPopupWait:["Boo!"]; DT:["A"|"Still here."]; Break;`,
		"case.toml": "screen = [256, 192]",
		// The compiler sees nothing wrong with these. It reports the worse ones itself, and leaves them out.
		"Assets/Locations/Torn.png": pngWithoutPixels(256, 192),
		"Assets/Locations/Vast.png": pngClaiming(10_000, 10_000),
		"Assets/Music/Static.ogg": Buffer.concat([Buffer.from("OggS"), Buffer.alloc(200)]),
	});
	const label = (text) => player.page.locator("#stage").getByText(text).locator("visible=true").waitFor();
	await Promise.all(["Attic", "Ghost", "Pale"].map(label));
	assert.notDeepEqual(await player.pixel(20, 60), BLACK);
	await player.next();
	await Promise.all([label("Torn"), player.told(/location “Torn” is damaged/)]);
	await player.next();
	await Promise.all([label("Vast"), player.told(/“Vast” is too large/), player.told(/music “Static”/)]);
	await player.reads("Still here.");
	await player.page.getByText("Boo!").and(player.page.locator("#stage *")).waitFor({ state: "detached" });
});

test("markup in a script stays text, and a script in an SVG does not run", async (t) => {
	const markup = "<img src=x onerror=window.ran=1><b>&amp;";
	const player = await play(t, {
		"Prelude.aacs": `LL:["Trap"]; LC:["Center"|0|0|"${markup}"|"${markup}"]; DP:["Trap"]; RR:["${markup}"]; DE:["${markup}"];
      Frame:["F"]<LL:["${markup}"]; DP:["${markup}"]; DT:["A"|"Done."]; Break;>; DT:["${markup}"|"${markup}"]; BC:["${markup}"|-|-|-|"F"|-|-|-];`,
		"case.toml": `title = "${markup}"\nscreen = [256, 192]`,
		...Object.fromEntries(
			["Locations", "Popups"].map((kind) => [
				`Assets/${kind}/Trap.svg`,
				`<svg xmlns="http://www.w3.org/2000/svg" width="256" height="192" onload="top.ran=1"><rect width="256" height="192" fill="#00f"/>
       <script>top.ran=1; document.querySelector("rect").setAttribute("fill", "red")</script></svg>`,
			]),
		),
	});
	const { page } = player;
	const isClean = async () =>
		assert.deepEqual(await page.evaluate(() => [window.ran, document.querySelector("b, [onerror], [onload]")]), [
			undefined,
			null,
		]);
	await player.reads(markup);
	await player.sees([100, 10, BLUE]);
	assert.equal(await page.title(), markup);
	for (const dialog of ["Court record", "Backlog"]) {
		await player.click(dialog);
		await page.getByRole("dialog").getByText(markup).first().waitFor();
		await isClean();
		await player.key("Escape");
	}
	await player.click(markup);
	await player.reads("Done.");
	await isClean();
});
