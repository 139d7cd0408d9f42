// No progress is lost: saves, reloads, closed tabs, killed games, and edits under --watch.

import assert from "node:assert/strict";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { BLUE, GREEN, RED, png } from "../support/files.js";
import { eventually, play, project, visit } from "../support/player.js";

const SCRIPT = `Frame:["Left"]< LL:["Blue"]; Set #(way) = "left"; >; Frame:["Right"]< >;
LL:["Red"]; DT:["A"|"Which way?"];
BC:["Left"|"Right"|-|-|"Left"|"Right"|-|-];
DT:["A"|"One."]; Break;
DT:["A"|"Two."]; Break;
DT:["A"|"Three."]; Break;
BC:["Stop"|-|-|-|"Right"|-|-|-];`;
const FILES = {
	"Prelude.aacs": SCRIPT,
	"Assets/Locations/Red.png": png(256, 192, RED),
	"Assets/Locations/Blue.png": png(256, 192, BLUE),
};

async function playToTwo(player) {
	await player.click("Left");
	await player.reads("One.");
	const told = player.page.waitForResponse((response) => /"lines":2/.test(response.request().postData()));
	await player.next();
	await told;
	return player;
}

async function isAtTwo(player) {
	await player.reads("Two.");
	await player.sees([128, 100, BLUE]);
}

test("a reload and a closed tab resume at the same line", async (t) => {
	const player = await playToTwo(await play(t, FILES));
	await player.page.reload();
	await player.click("Start");
	await isAtTwo(player);
	await player.page.close();
	const again = await visit(t, player.game.address);
	await again.click("Start");
	await isAtTwo(again);
	await again.click("Undo");
	await again.button("Right").waitFor();
	await again.reads("Which way?");
	await again.sees([128, 20, RED]);
});

test("a killed game says so, and goes on when started again, with its assets gone from the disk", async (t) => {
	const made = project(t, FILES);
	const program = made.build();
	rmSync(made.folder, { recursive: true });
	const game = await made.serve({ program });
	const player = await visit(t, game.address);
	await player.click("Start");
	await playToTwo(player);
	await game.kill();
	await player.next();
	await player.told(/not answering/);
	const again = await visit(t, (await made.serve({ program })).address);
	await again.click("Continue");
	await isAtTwo(again);
});

test("a new game keeps the automatic save that it replaces", async (t) => {
	const player = await playToTwo(await play(t, FILES));
	await player.page.reload();
	await player.click("New game");
	await player.click("Right");
	await player.click("Saves");
	await player.click("Load: Before the new game");
	await isAtTwo(player);
});

test("a lost connection is retried, and an answer whose reply was lost counts once", async (t) => {
	const player = await play(t, FILES);
	await player.button("Left").waitFor();
	await player.page.route("**/game", (route) => route.abort());
	await player.page.route("**/play", (route) => route.fetch().then(() => route.abort()), { times: 1 });
	await player.click("Left");
	await player.told(/not answering/);
	await player.page.unrouteAll({ behavior: "wait" });
	await player.reads("One.");
	await player.page.getByText(/not answering/).waitFor({ state: "detached" });
});

test("a second tab that answers late joins the game as it stands", async (t) => {
	const first = await play(t, FILES);
	await first.button("Left").waitFor();
	const second = await visit(t, first.game.address);
	await second.click("Start");
	await second.button("Right").waitFor();
	await playToTwo(first);
	await second.click("Right");
	await isAtTwo(second);
});

test("slots, export and import hold a line of speech, in files that the other players read", async (t) => {
	const player = await playToTwo(await play(t, FILES));
	const { page } = player;
	const status = (text) => page.getByRole("status").filter({ hasText: text }).waitFor();
	await player.click("Saves");
	await player.click("Save: Slot 2");
	await status("Saved.");
	await page.locator('[data-slot="slot-2"] img').waitFor();
	const [download] = await Promise.all([page.waitForEvent("download"), player.click("Export")]);
	const file = join(player.project.root, "exported.save");
	await download.saveAs(file);
	assert.match(player.project.transcript([], "--replay", file), /> Left\nA: One\./);
	await player.click("Close");

	await player.click("Undo");
	await player.click("Right");
	await player.click("Saves");
	await player.click("Load: Slot 2");
	await isAtTwo(player);

	await player.next();
	await player.click("Saves");
	await player.click("Delete: Slot 2");
	await player.click("Delete it?: Slot 2");
	await player.button("Load: Slot 2").waitFor({ state: "detached" });
	const upload = (buffer) =>
		page.locator("input[type=file]").setInputFiles({ name: "a.save", mimeType: "text/plain", buffer });
	await upload(Buffer.from("Dear diary"));
	await status(/save/);
	assert.equal(await player.text(), "Three.");
	await upload(readFileSync(file));
	await isAtTwo(player);
});

test("with no storage the game plays, and says why it cannot save", async (t) => {
	const made = project(t, FILES);
	rmSync(made.home, { recursive: true });
	writeFileSync(made.home, "not a folder");
	const player = await visit(t, (await made.serve()).address, { settings: null });
	await player.click("Start");
	await playToTwo(player);
	await player.click("Saves");
	await player.click("Save: Slot 1");
	await player.page.getByText(/Could not save: .* You can still export/).waitFor();
});

test("a long save loads, in several batches", async (t) => {
	const made = project(
		t,
		`Frame:["Ask"]< Set #(n) = #(n) + 1; DT:["A"|"Round #(n)."]; Break; BC:["More"|-|-|-|"Ask"|-|-|-]; >; Set #(n) = 0; PlayFrame:["Ask"];`,
	);
	const file = join(made.root, "long.save");
	made.transcript(Array(5000).fill(1), "--record", file);
	const player = await visit(t, (await made.serve({ flags: ["--replay", file] })).address);
	await player.click("Start");
	await player.reads("Round 5001.");
});

test("--watch shows the same line again, keeps the last good game, and has a panel", async (t) => {
	const player = await playToTwo(
		await play(t, FILES, { flags: ["--watch"], device: { viewport: { width: 1100, height: 500 } } }),
	);
	const { page } = player;
	const panel = page.getByRole("complementary");
	await panel.getByText("Prelude.aacs:5").waitFor();
	await panel.getByText('"left"').waitFor();
	await page.mouse.move(...(await player.place(17, 23)));
	await panel.getByText("17,23").waitFor();

	// It would take minutes to spell this out.
	player.project.write({ "Prelude.aacs": SCRIPT.replace("Two.", "#[900000]Two, edited.") });
	await player.reads("Two, edited.");
	player.project.write({ "Assets/Locations/Blue.png": png(256, 192, GREEN) });
	await player.sees([128, 100, GREEN]);

	player.project.write({ "Prelude.aacs": `${SCRIPT}\n@Include 'Absent.aacs'` });
	const findings = page.getByRole("region", { name: "Findings" });
	await findings
		.getByText(/Prelude\.aacs:8/)
		.first()
		.waitFor();
	assert.equal(await player.text(), "Two, edited.");
	await page.evaluate(axe.source);
	await eventually(async () =>
		assert.deepEqual((await page.evaluate(() => window.axe.run({ preload: false }))).violations, []),
	);
	await player.next();
	await player.reads("Three.");

	player.project.write({ "Prelude.aacs": SCRIPT.replace("Three.", "Mended.") });
	await player.reads("Mended.");
	await findings.waitFor({ state: "hidden" });
});
