// Plays in a page the way a person would. Every wait is for a condition, never for a time.

import assert from "node:assert/strict";
import { after } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { inflateSync } from "node:zlib";
import { Project, launchBrowser } from "./launch.js";

/** Only a guard against hangs, so generous enough for a loaded machine. */
const PATIENCE = 20_000;
export const PHONE = { viewport: { width: 390, height: 780 }, hasTouch: true, isMobile: true };
export const PHONE_SIDEWAYS = { ...PHONE, viewport: { width: 780, height: 360 } };

let browser;
after(async () => (await browser)?.close());

/** Retries until the check passes. */
export async function eventually(check) {
	for (const start = Date.now(); ; await sleep(30)) {
		try {
			return await check();
		} catch (error) {
			if (Date.now() - start > PATIENCE) throw error;
		}
	}
}

/** `files` may be just a script. */
export function project(t, files) {
	const made = new Project(typeof files === "string" ? { "Prelude.aacs": files } : files);
	t.after(() => made.remove());
	return made;
}

/** The test fails if the page throws, or breaks its security policy. */
export async function blankPage(t, { device = {}, prepare } = {}) {
	const context = await (
		await (browser ??= launchBrowser())
	).newContext({ viewport: { width: 800, height: 400 }, ...device });
	const page = await context.newPage();
	const problems = [];
	page.setDefaultTimeout(PATIENCE);
	page.on("pageerror", (error) => problems.push(error.stack));
	page.on("console", (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
	t.after(async () => {
		await context.close();
		assert.deepEqual(problems, []);
	});
	if (prepare) await page.addInitScript(prepare);
	return page;
}

/** A page at a game's title screen. */
export async function visit(t, address, { settings = { textSpeed: 5 }, ...options } = {}) {
	const page = await blankPage(t, options);
	if (settings) {
		const request = { method: "PUT", body: JSON.stringify(settings), headers: { origin: new URL(address).origin } };
		assert.ok((await fetch(`${address}store/settings.json`, request)).ok);
	}
	await page.goto(address);
	await page.locator(".title").waitFor();
	return new Player(page);
}

/** Serves a new case, and presses Start. */
export async function play(t, files, options = {}) {
	const made = project(t, files);
	const game = await made.serve(options);
	const player = await visit(t, game.address, options);
	await player.click("Start");
	return Object.assign(player, { project: made, game });
}

class Player {
	/** The screen's width, in its own pixels. */
	screenWidth = 256;

	constructor(page) {
		this.page = page;
	}

	button(name) {
		return this.page.getByRole("button", { name, exact: typeof name === "string" });
	}

	click(name) {
		return this.button(name).click();
	}

	key(name) {
		return this.page.keyboard.press(name);
	}

	/** Waits for one of these states, and gives it. */
	async state(...states) {
		const reached = (states) => states.find((state) => state === document.body?.dataset.state);
		return (await this.page.waitForFunction(reached, states)).jsonValue();
	}

	/** Goes on from a `Break`. */
	async next() {
		await this.state("waiting");
		await this.key("Enter");
	}

	/** The text that can be seen in the box. */
	text() {
		return this.page.locator("#stage .text").innerText();
	}

	/** Waits until the box shows just this. */
	reads(text) {
		return eventually(async () => assert.equal(await this.text(), text));
	}

	/** The last that a screen reader was told. */
	heard() {
		return this.page.locator("[role=log] p").allTextContents();
	}

	/** Waits for a message that matches. */
	told(pattern) {
		return this.page.getByRole("alert").getByText(pattern).waitFor();
	}

	/** Where the middle of one of the screen's pixels is in the window. */
	async place(x, y) {
		const box = await this.page.locator("#stage").boundingBox();
		const scale = box.width / this.screenWidth;
		return [box.x + (x + 0.5) * scale, box.y + (y + 0.5) * scale];
	}

	async pixel(...point) {
		const [x, y] = (await this.place(...point)).map(Math.floor);
		const shot = await this.page.screenshot({ clip: { x, y, width: 1, height: 1 }, scale: "css", caret: "initial" });
		const chunks = [];
		for (let at = 8; at < shot.length; at += 12 + shot.readUInt32BE(at)) {
			if (shot.toString("latin1", at + 4, at + 8) === "IDAT")
				chunks.push(shot.subarray(at + 8, at + 8 + shot.readUInt32BE(at)));
		}
		// A PNG's first pixel comes after one byte that names a filter, and no filter changes it.
		return [...inflateSync(Buffer.concat(chunks)).subarray(1, 4)];
	}

	/** Waits until each `[x, y, colour]` holds. */
	async sees(...points) {
		for (const [x, y, color] of points) {
			await eventually(async () => {
				const found = await this.pixel(x, y);
				assert.ok(
					found.every((part, at) => Math.abs(part - color[at]) <= 6),
					`${x},${y} is ${found}, not ${color}`,
				);
			});
		}
	}
}
