// The game inside a page gives the events that a native executable prints, byte for byte.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { aacsc } from "../support/launch.js";
import { blankPage, project } from "../support/player.js";

const CASES = fileURLToPath(new URL("../../cases", import.meta.url));
const STAGE_EVENTS = ["start", "chapter", "live", "more"];
/** Where the fields begin that only the stage is sent. */
const STAGE_FIELDS = { prompt: ',"turn":', answer: ',"kind":' };

function keepExports() {
	const { instantiate } = WebAssembly;
	WebAssembly.instantiate = async (bytes) => {
		const made = await instantiate(bytes);
		window.core = made.instance.exports;
		return made;
	};
}

/** Runs in the page. Gives the text of each reply. */
function playInPage(choices) {
	const { core } = window;
	const replies = [];
	for (let command = { command: "new" }; command;) {
		const bytes = new TextEncoder().encode(JSON.stringify(command));
		const address = core.reserve(bytes.length);
		new Uint8Array(core.memory.buffer, address).set(bytes);
		const length = core.obey(1n);
		replies.push(new TextDecoder().decode(new Uint8Array(core.memory.buffer, core.buffer(), length)));
		const { event, turn } = JSON.parse(replies.at(-1)).events.at(-1);
		const answer = event === "prompt" && choices.length > 0 && { command: "answer", turn, ...choices.shift() };
		command = event === "more" ? { command: "more" } : answer;
	}
	return replies;
}

/** As `--json` prints them. A quote inside a string is escaped, so this cuts only between events. */
function lines(replies) {
	return replies
		.flatMap((reply) => reply.slice('{"events":['.length, -"]}".length).split(/,(?=\{"event":")/))
		.map((text) => [text, JSON.parse(text).event])
		.filter(([, event]) => !STAGE_EVENTS.includes(event))
		.map(([text, event]) => (STAGE_FIELDS[event] ? `${text.slice(0, text.lastIndexOf(STAGE_FIELDS[event]))}}` : text));
}

function scriptsIn(folder) {
	return readdirSync(folder)
		.filter((name) => name.endsWith(".aacs") || existsSync(join(folder, `${name}.out`)))
		.map((name) => join(folder, name));
}

test("cases and random games play the same in a page as in an executable", async (t) => {
	const { root } = project(t, {});
	const [program, html] = [join(root, "game"), join(root, "game.html")];
	const page = await blankPage(t, { prepare: keepExports });
	const folders = [...["core", "game", "faults"].map((name) => join(CASES, name)), process.env.RANDOM_GAMES];
	let answered = 0;
	for (const script of [...folders, ...(process.env.AACS_MORE_CASES?.split(":") ?? [])].flatMap(scriptsIn)) {
		for (const output of [program, html]) execFileSync(aacsc(), [script, "-o", output], { stdio: "pipe" });
		const inputFile = `${script.replace(/\.aacs$/, "")}.in`;
		const input = existsSync(inputFile) ? readFileSync(inputFile) : "";
		const { stdout } = spawnSync(program, ["--json", "--seed", "1"], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
		const native = stdout
			.split("\n")
			.filter((line) => line && !/^\{"event":"(rejected"|end","reason":"input)/.test(line));
		const choices = native
			.map((line) => JSON.parse(line))
			.filter(({ event }) => event === "answer")
			.map(({ number, label }) => (number ? { option: number - 1 } : { point: label.split(",").map(Number) }));
		answered += choices.length;
		await page.goto(pathToFileURL(html).href);
		await page.getByRole("button", { name: "Start" }).waitFor();
		assert.deepEqual(lines(await page.evaluate(playInPage, choices)), native, script);
	}
	assert.ok(answered > 200, `only ${answered} prompts were answered`);
});
