// Whole games on the stage say and ask just what the plain transcript does.

import assert from "node:assert/strict";
import { cpSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { project, visit } from "../support/player.js";

const OPTIONS = {
	settings: { skipUnread: true, textSpeed: 5 },
	prepare: takeNotes,
	device: { viewport: { width: 520, height: 300 } },
};
const inRepository = (path) => new URL(`../../../${path}`, import.meta.url);

function takeNotes() {
	window.notes = [];
	new MutationObserver((changes) => {
		for (const node of changes.flatMap(({ addedNodes }) => [...addedNodes])) {
			if (node.dataset?.event === "speech") window.notes.push({ speech: node.textContent });
			if (node.dataset?.event === "notice") window.notes.push({ lines: `[${node.textContent}]` });
			if (node.dataset?.title === undefined) continue;
			// A spot's label follows its caption, in brackets.
			const labels = [...node.querySelectorAll("button")].map(({ ariaLabel, dataset }) =>
				dataset.role === "spot" ? /-?\d+,-?\d+(?=\)?$)/.exec(ariaLabel)[0] : ariaLabel,
			);
			const options = labels.map((label, at) => `  ${at + 1}) ${label}`);
			window.notes.push({ lines: [`? ${node.dataset.title}`, ...options].join("\n"), labels });
		}
	}).observe(document, { childList: true, subtree: true });

	// Time at a prompt counts against a timer on the stage, and not in the plain player.
	const { fetch } = window;
	window.fetch = (address, request) =>
		fetch(
			address,
			address === "play" ? { ...request, body: request.body.replace(/"waited":\d+/, '"waited":0') } : request,
		);
}

function assertSame(notes, transcript) {
	let rest = transcript.replace(/^> .*\n/gm, "");
	for (const { speech, lines } of notes) {
		const text = speech ?? lines;
		// Speech with `keep` may or may not start a line, and name its speaker, in the transcript.
		const starts = [/^/, /^\n/, ...(lines ? [] : [/^\n?[^\n]*?: /])].map((start) => start.exec(rest)?.[0].length);
		const start = starts.find(
			(at) => at !== undefined && rest.startsWith(text, at) && (text || at || !rest.startsWith("\n")),
		);
		assert.notEqual(start, undefined, `the stage has ${JSON.stringify(text)} at ${JSON.stringify(rest.slice(0, 200))}`);
		rest = rest.slice(start + text.length);
	}
	assert.equal(rest.trim(), "");
}

/** Skips to the next prompt and gives its labels, or null at the end. */
async function nextPrompt(player) {
	const skip = () => {
		const { state } = document.body.dataset;
		if (state === "prompt") return { labels: window.notes.at(-1).labels };
		if (state === "end") return { labels: null };
		if (state !== "title") document.querySelector('[aria-keyshortcuts="K"][aria-pressed="false"]')?.click();
	};
	return (await (await player.page.waitForFunction(skip, null, { polling: 5 })).jsonValue()).labels;
}

for (const [way, walkthrough, ending] of [
	["a built game", "win", "The End"],
	["aacsc run", "lose", "Game over"],
]) {
	test(`the example plays to "${ending}" in ${way}`, async (t) => {
		const made = project(t, {});
		cpSync(inRepository("examples/burden-of-proof"), made.folder, { recursive: true });
		const answers = readFileSync(inRepository(`tests/example/${walkthrough}.in`), "utf8")
			.trim()
			.split("\n");
		const game = await made.serve({ program: way === "a built game" ? made.build() : "", flags: ["--seed", "1"] });
		const player = await visit(t, game.address, OPTIONS);
		await player.click("Start");
		for (const answer of answers) {
			const labels = await nextPrompt(player);
			assert.ok(labels?.includes(answer), `${answer} is not one of ${labels}`);
			await player.page.locator(`[data-option="${labels.indexOf(answer)}"]`).click();
		}
		assert.equal(await nextPrompt(player), null);
		await player.page.getByRole("heading", { name: ending }).waitFor();
		assert.deepEqual(await player.page.locator(".message.problem").allTextContents(), []);
		assertSame(await player.page.evaluate(() => window.notes), made.transcript(answers, "--seed", "1"));
	});
}

test("random games match the plain transcript", async (t) => {
	const folder = process.env.RANDOM_GAMES;
	let [answered, roll] = [0, 1];
	for (const [at, name] of readdirSync(folder)
		.filter((name) => name.endsWith(".aacs"))
		.sort()
		.entries()) {
		await t.test(name, async (t) => {
			const made = project(t, readFileSync(join(folder, name), "utf8"));
			const game = await made.serve({ program: at % 2 ? made.build() : "", flags: ["--seed", "1"] });
			const player = await visit(t, game.address, OPTIONS);
			await player.click("Start");
			const answers = [];
			for (let labels; (labels = await nextPrompt(player)) && answers.length < 20; answered++) {
				roll = (roll * 48_271) % 2_147_483_647;
				answers.push(labels.length ? 1 + (roll % labels.length) : "128,96");
				if (labels.length)
					await player.page.evaluate(
						(option) => document.querySelector(`[data-option="${option}"]`).click(),
						answers.at(-1) - 1,
					);
				else await player.key("Enter");
			}
			assertSame(await player.page.evaluate(() => window.notes), made.transcript(answers, "--seed", "1"));
		});
	}
	assert.ok(answered > 50, `only ${answered} prompts were answered`);
});
