// A web game where people put it: on their disk, and on a host that shows it in a frame.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { aacsc } from "../support/launch.js";
import { BLUE, RED, png, wav } from "../support/files.js";
import { blankPage, eventually, project, visit } from "../support/player.js";

const GAME = `
	LoadLocation:["Hall"]; PlayMusic:["Theme"];
	DT:["Wren"|"Tea?"]; Break;
	BC:["Yes"|"No"|-|-|"Yes"|"No"|-|-];
	Frame:["Yes"]< LoadLocation:["Yard"]; DT:[-|"Poured."]; Break; DT:[-|"Drunk."]; Break; >;
	Frame:["No"]< DT:[-|"Pity."]; Break; >;`;
const CASE = {
	"Prelude.aacs": GAME,
	"Assets/Locations/Hall.png": png(256, 192, RED),
	"Assets/Locations/Yard.svg": `<svg xmlns="http://www.w3.org/2000/svg" width="256" height="192"><rect width="256" height="192" fill="#00f"/></svg>`,
	"Assets/Music/Theme.wav": wav(1),
};

function build(made, name) {
	execFileSync(aacsc(), [made.folder, "-o", join(made.root, name)], { stdio: "pipe" });
	return join(made.root, name);
}

const open = (t, file, options) => visit(t, pathToFileURL(file).href, { settings: null, ...options });

async function sayYes(player) {
	await player.click("Start");
	await player.next();
	await player.click("Yes");
	await player.reads("Poured.");
}

test("the single page plays from disk with no request, and goes on after a reload", async (t) => {
	const made = project(t, CASE);
	const file = build(made, "game.html");
	rmSync(made.folder, { recursive: true });
	const player = await open(t, file);
	const requests = [];
	player.page.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
	await player.click("Start");
	await player.sees([10, 10, RED]);
	await player.next();
	await player.click("Yes");
	await player.next();
	await player.reads("Drunk.");
	await player.page.reload();
	await player.click("Continue");
	await player.reads("Drunk.");
	await player.sees([10, 10, BLUE]);
	assert.deepEqual(requests, [pathToFileURL(file).href]);
	assert.deepEqual(await player.page.locator(".message.problem").allTextContents(), []);
});

test("the archive plays from a sub-folder in a frame, and loads its assets as files", async (t) => {
	const made = project(t, CASE);
	execFileSync("unzip", ["-q", build(made, "game.zip"), "-d", join(made.root, "games")]);
	const served = [];
	const host = createServer(({ url }, response) => {
		const file = join(made.root, url);
		served.push(url);
		if (url === "/") response.setHeader("content-type", "text/html").end(FRAME);
		else if (existsSync(file)) response.end(readFileSync(file));
		else response.writeHead(404).end();
	}).listen(0, "127.0.0.1");
	const FRAME = `<body style="margin:0"><iframe src="games/index.html" width="780" height="380"
		sandbox="allow-scripts allow-same-origin"></iframe>`;
	t.after(() => host.close());
	await once(host, "listening");
	const page = await blankPage(t);
	await page.goto(`http://127.0.0.1:${host.address().port}/`);
	const frame = page.frameLocator("iframe");
	await frame.getByRole("button", { name: "Start" }).click();
	await frame.locator("body[data-state=waiting] #stage").click();
	await frame.getByRole("button", { name: "Yes" }).click();
	await frame.locator("#stage .text").getByText("Poured.").waitFor();
	await eventually(() => assert.equal(new Set(served.filter((url) => url.startsWith("/games/files/"))).size, 3));
	assert.deepEqual(await frame.locator(".message.problem").allTextContents(), []);
});

test("saves pass from the page to the plain player and back", async (t) => {
	const made = project(t, CASE);
	const file = build(made, "game.html");
	const player = await open(t, file);
	await sayYes(player);
	const stored = await player.page.evaluate(() => localStorage.getItem("aacs/case/auto.save"));
	const [fromPage, fromTerminal] = ["page.save", "terminal.save"].map((name) => join(made.root, name));
	writeFileSync(fromPage, stored.slice(stored.indexOf(" ") + 1));
	assert.match(made.transcript([], "--replay", fromPage), /> Yes\nPoured/);

	made.transcript(["No"], "--record", fromTerminal);
	await player.page.reload();
	await player.click("Load");
	await player.page.locator("input[type=file]").setInputFiles(fromTerminal);
	await player.page.getByRole("heading", { name: "The End" }).waitFor();
	assert.equal(await player.text(), "Pity.");
});

test("two games with one name on one site keep their own saves", async (t) => {
	const [first, second] = [GAME, `DT:[-|"Another game."]; Break;`].map((script) =>
		build(project(t, script), "game.html"),
	);
	const player = await open(t, first);
	await sayYes(player);
	await player.page.goto(pathToFileURL(second).href);
	await player.button("Start").waitFor();
	assert.equal(await player.button("Continue").count(), 0);
	await player.click("Start");
	await player.reads("Another game.");
	await player.page.goto(pathToFileURL(first).href);
	await player.click("Continue");
	await player.reads("Poured.");
});

test("with no storage the game says so and plays", async (t) => {
	const prepare = () =>
		Object.defineProperty(window, "localStorage", {
			get() {
				throw new DOMException("denied", "SecurityError");
			},
		});
	const player = await open(t, build(project(t, GAME), "game.html"), { prepare });
	await player.click("Start");
	await player.told(/will not keep saves/);
	await player.reads("Tea?");
});

test("an endless loop leaves the page working, and can be undone", async (t) => {
	const script = GAME.replace('DT:[-|"Drunk."];', "Loop While True ( Set #(n) = 1; );");
	const player = await open(t, build(project(t, script), "game.html"));
	await sayYes(player);
	await player.next();
	await player.click("Undo");
	await player.click("No");
	await player.reads("Pity.");
});

test("markup in a title or in speech stays text", async (t) => {
	const markup = "</title></script><script>window.ran=1</script>&amp;";
	const made = project(t, { "Prelude.aacs": `DT:[-|"${markup}"]; Break;`, "case.toml": `title = "${markup}"` });
	const player = await open(t, build(made, "game.html"));
	await player.click("Start");
	await player.reads(markup);
	assert.deepEqual(await player.page.evaluate(() => [document.title, window.ran]), [markup, undefined]);
});
