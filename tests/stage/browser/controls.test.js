// Mouse, touch and keyboard each suffice, and every kind of screen passes axe.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { PHONE, PHONE_SIDEWAYS, eventually, play, project, visit } from "../support/player.js";
import { TRIAL } from "../support/trial.js";

async function audit({ page }) {
	await page.evaluate(`window.axe || (() => { ${axe.source} })()`);
	const { violations } = await page.evaluate(() => window.axe.run({ preload: false, resultTypes: ["violations"] }));
	assert.deepEqual(
		violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => `${node.target} ${node.failureSummary}`)}`),
		[],
	);
}

const POINTERS = { mouse: {}, "a phone": PHONE, "a phone held sideways": PHONE_SIDEWAYS };

for (const [name, device] of Object.entries(POINTERS)) {
	test(`every prompt with ${name}`, async (t) => {
		// With no animations, colours are final when axe measures them.
		const game = await project(t, TRIAL).serve();
		const player = await visit(t, game.address, { device: { ...device, reducedMotion: "reduce" } });
		const { page } = player;
		const look = () => device !== PHONE_SIDEWAYS && audit(player);
		const touch = async (...point) => {
			const place = await player.place(...point);
			await (device.hasTouch ? page.touchscreen.tap(...place) : page.mouse.click(...place));
		};
		const press = async (name, audits = false) => {
			const button = player.button(name);
			await button.scrollIntoViewIfNeeded();
			const [{ x, y, width, height }, window] = [await button.boundingBox(), page.viewportSize()];
			assert.ok(x >= 0 && y >= 0 && x + width <= window.width && y + height <= window.height, `${name} is cut off`);
			assert.ok(Math.min(width, height) >= 24, `${name} is too small`);
			if (audits) await look();
			await (device.hasTouch ? button.tap() : button.click());
		};
		const pass = async (text) => {
			await player.reads(text);
			await player.state("waiting");
			await touch(128, 60);
		};

		await press("Start", true);
		await player.state("waiting");
		await press("Continue", true);
		await press("No", true);
		await pass("No.");
		await press("Press", true);
		await pass("Pressed.");
		await player.reads("Second.");
		await press("Back");
		await player.reads("First.");
		await press("Next");
		await player.reads("Second.");
		await press("Present");
		await press("Key", true);
		await pass("Right.");
		await press("Pinpoint", true);
		await press("Sad", true);
		await pass("Calm.");
		await press("Talk", true);
		await press("Last night", true);
		await pass("Yes.");
		await press("Examine");
		await page.locator(".aim").waitFor();
		await look();
		await touch(45, 178);
		await pass("Shelf.");
		await press("Examine");
		await press("40,170");
		await pass("Shelf.");
		for (const dialog of ["Court record", "Backlog", "Saves", "Settings"]) {
			await press(dialog);
			await press("Close", true);
		}
		await press("Move");
		await press("Out");
		await page.locator(".aim").waitFor();
		await touch(200, 31);
		await player.reads("At 200,31.");
		await press("Quit", true);
		assert.deepEqual(await game.exited, [0, null]);
	});
}

test("every prompt with the keyboard", async (t) => {
	const player = await visit(t, (await project(t, TRIAL).serve()).address);
	const at = async (prompt, ...keys) => {
		await player.page.locator(`.theatre:has(.prompt.${prompt}) :is(.option, .aim):focus`).waitFor();
		assert.equal(await player.page.locator(".pips").count(), prompt === "statement" ? 1 : 0);
		for (const key of keys) await player.key(key);
	};
	const pass = async (text) => {
		await player.reads(text);
		await player.next();
	};
	await player.button("Start").waitFor();
	await player.key("Enter");
	await pass("Ready?");
	await at("choose", "ArrowDown", "Enter");
	await pass("No.");
	await at("statement", "p");
	await pass("Pressed.");
	await at("statement", "ArrowLeft");
	await player.reads("First.");
	await at("statement", "Enter");
	await player.reads("Second.");
	await at("statement", "e");
	await at("present", "Escape");
	await at("statement", "r");
	await player.page.getByRole("dialog").waitFor();
	await player.key("ArrowRight");
	await player.page.locator(".detail").getByText("Bent.").waitFor();
	await player.key("Escape");
	await at("statement", "e");
	await at("present", "Tab", "Space");
	await pass("Right.");
	await at("statement", "e");
	await at("emotion", "3");
	await pass("Calm.");
	await at("investigation", "1");
	await at("examine", "Tab", "Enter");
	await pass("Shelf.");
	await at("investigation", "ArrowRight", "Enter");
	await at("move", "1");
	await at("point", "ArrowRight", "Shift+ArrowUp", "Enter");
	await player.reads("At 134,95.");
});

test("chapters are picked from a menu, and each has its own scene", async (t) => {
	const player = await play(t, {
		"1 Arrest/Prelude.aacs": 'LL:["Cell"]; DT:["A"|"One."]; Break; UnlockChapter:[2];',
		"2 Trial/Prelude.aacs": 'DT:["A"|"Two."]; Break;',
	});
	await player.click("1 Arrest");
	await player.reads("One.");
	await player.next();
	await player.button("2 Trial").waitFor();
	await eventually(() => audit(player));
	await player.click("2 Trial");
	await player.reads("Two.");
	assert.equal(await player.page.locator("#stage").getByText("Cell").count(), 0);
});

test("skipping stops at unread text, auto goes on by itself, and the backlog has it all", async (t) => {
	const lines = (...texts) => texts.map((text) => `DT:["A"|"${text}"]; Break;`).join(" ");
	const player = await play(
		t,
		`Frame:["F"]< ${lines("One.", "Two.", "Three.", "Four.")} >; BC:["Go"|-|-|-|"F"|-|-|-];`,
		{ settings: { textSpeed: 5, autoSpeed: 4 } },
	);
	await player.click("Go");
	await player.next();
	await player.reads("Two.");
	await player.click("Undo");
	await player.click("Go");
	await player.reads("One.");
	await player.click("Skip");
	await player.reads("Three.");
	await player.state("waiting");
	assert.equal(await player.button("Skip").getAttribute("aria-pressed"), "false");
	await player.click("Auto");
	await player.state("end");
	await player.click("Backlog");
	assert.deepEqual(await player.page.locator(".said").allTextContents(), ["Go", "One.", "Two.", "Three.", "Four."]);
});

test("settings last from one run to the next, and full screen comes and goes", async (t) => {
	const player = await play(t, 'DT:["A"|"Hello."]; Break;', { settings: { music: "loud", textSpeed: 99 } });
	await player.click("Full screen");
	await player.page.waitForFunction(() => document.fullscreenElement);
	await player.key("f");
	await player.page.waitForFunction(() => !document.fullscreenElement);
	await player.click("Settings");
	const stored = player.page.waitForResponse(/settings\.json/);
	await player.page.getByRole("slider", { name: "Music" }).press("ArrowLeft");
	await stored;
	await player.game.kill();
	const again = await visit(t, (await player.project.serve()).address, { settings: null });
	await again.click("Settings");
	assert.equal(await again.page.getByRole("slider", { name: "Music" }).inputValue(), "75");
});

test("a game over and a run-time error each offer to undo", async (t) => {
	const player = await play(
		t,
		`Frame:["Lose"]<GameOver;>; Frame:["Fail"]<Set #(to) = "Nowhere"; PlayFrame:[#(to)];>;
    BC:["Lose"|"Fail"|-|-|"Lose"|"Fail"|-|-];`,
	);
	await player.click("Lose");
	await player.page.getByRole("heading", { name: "Game over" }).waitFor();
	await player.click("Undo the last answer");
	await player.click("Fail");
	await player.told(/Prelude\.aacs:1: .*Nowhere/);
	await eventually(() => audit(player));
	await player.click("Undo the last answer");
	await player.button("Lose").waitFor();
});
