import assert from "node:assert/strict";
import { test } from "node:test";
import { Cache } from "../../../runtime/stage/media/cache.js";
import { retimeRaster } from "../../../runtime/stage/media/raster.js";
import { retimeSvg } from "../../../runtime/stage/media/svg.js";
import { BLUE, GREEN, RED, apng, cssSvg, gif, png, smilSvg, webp } from "../support/files.js";

const COLORS = [RED, GREEN, BLUE];
const retime = (file, loop) => retimeRaster(new Uint8Array(file), loop);

test("an animation lasts as long as its frames, and a still picture has no length", () => {
	for (const make of [gif, apng, webp]) {
		assert.equal(retime(make(8, COLORS, 250, true), false).duration, 750, make.name);
		assert.equal(retime(make(8, COLORS, 0, true), false).duration, 300, make.name);
		assert.equal(retime(make(8, [RED], 250, true), false).duration, 0, make.name);
	}
	assert.equal(retime(png(8, 8, RED), false).duration, 0);
	for (const make of [smilSvg, cssSvg]) assert.equal(retimeSvg(make(8, COLORS, 250, true), "once").duration, 750);
});

test("a rewritten loop count gives the file that would have been made with it", () => {
	for (const loop of [true, false]) {
		for (const make of [apng, webp]) {
			assert.deepEqual(Buffer.from(retime(make(8, COLORS, 50, !loop), loop).bytes), make(8, COLORS, 50, loop));
		}
	}
	assert.deepEqual(Buffer.from(retime(gif(8, COLORS, 50, false), true).bytes), gif(8, COLORS, 50, true));
});

test("a file cut short anywhere is read as far as it goes", () => {
	for (const file of [gif, apng, webp].map((make) => make(4, COLORS, 50, true))) {
		for (let length = 0; length < file.length; length++)
			assert.ok(retime(file.subarray(0, length), true).duration <= 300);
	}
});

test("an SVG's length follows delays, repeats and chains", () => {
	const duration = (body) => retimeSvg(`<svg>${body}</svg>`, "once").duration;
	assert.equal(duration(`<animate begin=".5s" dur="200ms" repeatCount="3"/>`), 1100);
	assert.equal(duration(`<animate id="a" dur="1"/><set begin="a.end + 0.5s" dur='1s'/>`), 2500);
	assert.equal(duration(`<g style="animation: x 1s cubic-bezier(0, 2, 1, 1) 250ms 2"/>`), 2250);
	assert.equal(duration(`<style>g{animation-duration:.4s;animation-delay:1s}</style>`), 1400);
	assert.equal(duration("<rect/>"), 0);
});

test("the cache drops what was used longest ago, and forgets failures", async () => {
	const loads = [];
	const load = async (file) => (loads.push(file), file === 9 ? Promise.reject(new Error()) : file);
	const cache = new Cache(load, () => 10, 25);
	for (const file of [1, 2, 1, 3, 1, 2, 9, 9]) await cache.get(file).catch(() => {});
	assert.deepEqual(loads, [1, 2, 3, 2, 9, 9]);
});
