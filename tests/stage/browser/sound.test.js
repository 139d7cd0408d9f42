// What is heard, checked by listening in on the browser's audio nodes. Each sound is known by its length.

import assert from "node:assert/strict";
import { test } from "node:test";
import { wav } from "../support/files.js";
import { eventually, play } from "../support/player.js";

function listen() {
	const { start, stop } = AudioBufferSourceNode.prototype;
	const { connect } = AudioNode.prototype;
	Object.assign(window, { sources: [], tones: 0 });
	AudioBufferSourceNode.prototype.start = function () {
		window.sources.push(this);
		return start.call(this);
	};
	AudioBufferSourceNode.prototype.stop = function () {
		this.stopped = true;
		return stop.call(this);
	};
	AudioNode.prototype.connect = function (output) {
		if (this instanceof OscillatorNode) window.tones++;
		this.output = output;
		return connect.call(this, output);
	};
}

/** Waits until just these are sounding. */
function hears(player, ...expected) {
	const sounding = () =>
		window.sources
			.filter(({ stopped }) => !stopped)
			.map(
				({ buffer, loop, output }) =>
					`${Math.round(buffer.duration)}${loop ? " looped" : ""}${output.gain.value ? "" : " silent"}`,
			);
	return eventually(async () => assert.deepEqual((await player.page.evaluate(sounding)).sort(), expected));
}

const starts = (player, seconds) =>
	player.page.evaluate(
		(seconds) => window.sources.filter(({ buffer }) => Math.abs(buffer.duration - seconds) < 0.005).length,
		seconds,
	);

test("music loops, fades and stops, sounds overlap, and a reload brings back what loops", async (t) => {
	const files = {
		"Prelude.aacs": `PlayMusic:["One"]; Break;
      FadeOutMusic:[50]; Break;
      PlayMusic:["Two"]; PlaySound:["Long"]; PlaySound:["Rain"|5|true]; Break;
      DT:["A"|"Here."]; Break;
      StopSound:["Rain"]; StopMusic:[50]; Break;
      PlaySound:["Tick"|0|true|20]; PlaySound:["Long"|900000]; Break;
      StopSound:["Tick"]; SoundPause:["Long"]; DT:["A"|"Never said."];`,
		"Assets/Music/One.wav": wav(1),
		"Assets/Music/Two.wav": wav(2),
		"Assets/Sounds/Rain.wav": wav(3),
		"Assets/Sounds/Long.wav": wav(90),
		"Assets/Sounds/Tick.wav": wav(0.05),
	};
	const player = await play(t, files, { prepare: listen });
	await hears(player, "1 looped");
	await player.next();
	await hears(player, "1 looped silent");
	await player.next();
	await hears(player, "2 looped", "3 looped", "90");
	await player.next();
	await player.reads("Here.");
	await player.page.reload();
	await player.click("Start");
	await hears(player, "2 looped", "3 looped");
	await player.next();
	await hears(player);
	await player.next();
	await eventually(async () => assert.ok((await starts(player, 0.05)) >= 3));
	await player.next();
	await hears(player);
	assert.deepEqual([await starts(player, 90), await player.text()], [0, "Here."]);
});

test("blips are the character's own or built in, and silent speech has none", async (t) => {
	const text = "Some words to say";
	const files = {
		"Prelude.aacs": `DT:["Wren"|"${text}"|-|-|-|true]; DT:["Wren"|"."|-|-|true|true]; Break; DT:["Wren"|"${text}"]; Break; DT:["Otto"|"${text}"]; Break;`,
		"case.toml": '[characters.Wren]\nblip = "Beep"',
		"Assets/Blips/Beep.wav": wav(0.03),
	};
	const player = await play(t, files, { prepare: listen, settings: null });
	const tones = () => player.page.evaluate(() => window.tones);
	await player.state("waiting");
	assert.deepEqual([await tones(), await starts(player, 0.03)], [0, 0]);
	await player.next();
	await eventually(async () => assert.ok((await starts(player, 0.03)) > 0));
	await player.state("waiting");
	const before = await tones();
	await player.next();
	await eventually(async () => assert.ok((await tones()) > before + 2));
});
