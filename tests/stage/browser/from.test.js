// Starting in the middle: at a line with --from, and before a fault from the panel of --watch.

import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { BLUE, RED, png } from "../support/files.js";
import { eventually, play } from "../support/player.js";

const SCRIPT = `Frame:["Left"]< LL:["Blue"]; RR:["Key"]; Set #(left) = True; >; Frame:["On"]< >;
LL:["Red"]; DT:["A"|"Which way?"];
BC:["Right"|"Left"|-|-|"On"|"Left"|-|-];
If #(left) ( DT:["A"|"One."]; Break;
DT:["A"|"Two."]; Break;
DT:["A"|"Three."]; Break; );
BC:["Stop"|-|-|-|"On"|-|-|-];`;
const PICTURES = {
	"Assets/Locations/Red.png": png(256, 192, RED),
	"Assets/Locations/Blue.png": png(256, 192, BLUE),
};
const WIDE = { viewport: { width: 1100, height: 500 } };

for (const flags of [[], ["--watch"]]) {
	test(`--from ${flags} starts at the line, with its picture`, async (t) => {
		const files = { "Prelude.aacs": SCRIPT, ...PICTURES };
		const player = await play(t, files, { flags: ["--from", "Prelude.aacs:5", ...flags] });
		await player.reads("Two.");
		await player.sees([128, 60, BLUE]);
		await player.next();
		await player.reads("Three.");
		if (!flags.length) return;
		player.project.write({ "Prelude.aacs": SCRIPT.replace("Three.", "Edited.") });
		await player.reads("Edited.");
	});
}

test("a fault opens in the panel, and plays from its last good answer", async (t) => {
	const script = `Frame:["On"]< >; Frame:["Drop"]< HR:["Key"]; >; Frame:["Door"]< PE:["Key"|1|-|"Door"]; >;
RR:["Key"]; BC:["Enter"|-|-|-|"On"|-|-|-];
BC:["Keep"|"Drop <b>it</b>"|-|-|"On"|"Drop"|-|-];
PlayFrame:["Door"];`;
	const player = await play(t, script, { flags: ["--watch"], device: WIDE });
	const panel = player.page.getByRole("complementary");
	await panel.getByText("soft-lock Prelude.aacs:3").click();
	await panel.getByText("line 1 needs evidence `Key`, which line 1 takes out").waitFor();
	await panel.getByText("The answer that goes wrong: Drop <b>it</b>").waitFor();
	await player.page.evaluate(axe.source);
	await eventually(async () =>
		assert.deepEqual((await player.page.evaluate(() => window.axe.run({ preload: false }))).violations, []),
	);
	await player.click("Play from the last good answer");
	await player.button("Keep").waitFor();

	player.project.write({ "Prelude.aacs": script.replace('HR:["Key"];', "") });
	await panel.getByText("None: every path was searched.").waitFor();
	await player.button("Keep").waitFor();
});
