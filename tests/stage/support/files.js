// Tiny pictures and sounds for the tests. A colour is [red, green, blue].

import { deflateSync } from "node:zlib";

export const [RED, GREEN, BLUE, YELLOW] = [
	[255, 0, 0],
	[0, 255, 0],
	[0, 0, 255],
	[255, 255, 0],
];
export const [CYAN, MAGENTA, BLACK, WHITE] = [
	[0, 255, 255],
	[255, 0, 255],
	[0, 0, 0],
	[255, 255, 255],
];

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const little = (size, ...values) =>
	values.flatMap((value) => Array.from({ length: size }, (_, at) => (value >>> (8 * at)) & 255));
const big = (size, ...values) => values.flatMap((value) => little(size, value).reverse());

const CRC_TABLE = Array.from({ length: 256 }, (_, crc) => {
	for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
	return crc;
});

function pngChunk(type, ...parts) {
	const body = join(type, ...parts);
	const crc = ~body.reduce((crc, byte) => CRC_TABLE[(crc ^ byte) & 255] ^ (crc >>> 8), ~0);
	return join(big(4, body.length - 4), body, big(4, crc));
}

const pngStart = (width, height) =>
	join([137, 80, 78, 71, 13, 10, 26, 10], pngChunk("IHDR", big(4, width, height), [8, 6, 0, 0, 0]));

function pngPixels(width, height, paint) {
	const rows = Buffer.alloc(height * (1 + 4 * width));
	for (let y = 0; y < height; y++) {
		for (let x = 0; x < width; x++) {
			const color = typeof paint === "function" ? paint(x, y) : paint;
			if (color) rows.set([...color, 255], y * (1 + 4 * width) + 1 + 4 * x);
		}
	}
	return deflateSync(rows, { level: 1 });
}

/** `paint` is a colour, or a function from x and y to a colour or to null for nothing. */
export function png(width, height, paint) {
	return join(pngStart(width, height), pngChunk("IDAT", pngPixels(width, height, paint)), pngChunk("IEND"));
}

/** Claims that size, and has the pixels of a far smaller picture. */
export function pngClaiming(width, height) {
	return join(pngStart(width, height), pngChunk("IDAT", pngPixels(8, 8, RED)), pngChunk("IEND"));
}

export function pngWithoutPixels(width, height) {
	return join(pngStart(width, height), pngChunk("IEND"));
}

// Each animation is a square that shows each colour for `delay` milliseconds.

export function apng(size, colors, delay, loops) {
	const frames = colors.flatMap((color, at) => [
		pngChunk("fcTL", big(4, Math.max(2 * at - 1, 0), size, size, 0, 0), big(2, delay, 1000), [0, 0]),
		at
			? pngChunk("fdAT", big(4, 2 * at), pngPixels(size, size, color))
			: pngChunk("IDAT", pngPixels(size, size, color)),
	]);
	return join(
		pngStart(size, size),
		pngChunk("acTL", big(4, colors.length, loops ? 0 : 1)),
		...frames,
		pngChunk("IEND"),
	);
}

export function gif(size, colors, delay, loops) {
	const frames = colors.map((color) => {
		// With 7-bit pixels and a "clear" code before each run, every code is one byte and nothing is compressed.
		const rows = Array.from({ length: size }, () => [size + 1, 128, ...Array(size).fill(0)]);
		const control = [0x21, 0xf9, 4, 0, ...little(2, delay / 10), 0, 0];
		return join(control, ",", little(2, 0, 0, size, size), [0x80, ...color, 0, 0, 0, 7], ...rows, [1, 129, 0]);
	});
	const forever = loops ? join([0x21, 0xff, 11], "NETSCAPE2.0", [3, 1, 0, 0, 0]) : [];
	return join("GIF89a", little(2, size, size), [0, 0, 0], forever, ...frames, ";");
}

function riff(type, ...parts) {
	const body = join(...parts);
	return join(type, little(4, body.length), body, body.length % 2 ? [0] : []);
}

export function webp(size, colors, delay, loops) {
	const frames = colors.map(([red, green, blue]) => {
		// A lossless picture whose five prefix codes each have one symbol, so that its pixels take no bits.
		const fields = [
			[0x2f, 8],
			[size - 1, 14],
			[size - 1, 14],
			[0, 7],
		];
		for (const symbol of [green, red, blue, 255, 0]) fields.push([0b101, 3], [symbol, 8]);
		const bits = fields.reduceRight((all, [value, width]) => (all << BigInt(width)) | BigInt(value), 0n);
		const bytes = Array.from({ length: 14 }, (_, at) => Number((bits >> BigInt(8 * at)) & 255n));
		return riff("ANMF", little(3, 0, 0, size - 1, size - 1, delay), [2], riff("VP8L", bytes));
	});
	const head = riff("VP8X", [2, 0, 0, 0], little(3, size - 1, size - 1));
	return riff("RIFF", "WEBP", head, riff("ANIM", [0, 0, 0, 0], little(2, loops ? 0 : 1)), ...frames);
}

const svg = (size, body) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}">${body}</svg>`;

export function smilSvg(size, colors, delay, loops) {
	const values = colors.map((color) => `rgb(${color})`).join(";");
	const timing = `dur="${colors.length * delay}ms"${loops ? ' repeatCount="indefinite"' : ""}`;
	const change = `<animate attributeName="fill" calcMode="discrete" values="${values}" ${timing}/>`;
	return svg(size, `<rect width="${size}" height="${size}">${change}</rect>`);
}

export function cssSvg(size, colors, delay, loops) {
	const steps = [...colors, colors.at(-1)].map((color, at) => `${(100 * at) / colors.length}%{fill:rgb(${color})}`);
	const rule = `rect{animation:a ${colors.length * delay}ms step-end${loops ? " infinite" : ""}}`;
	return svg(size, `<style>@keyframes a{${steps.join("")}}${rule}</style><rect width="${size}" height="${size}"/>`);
}

/** A quiet tone. */
export function wav(seconds) {
	const rate = 8000;
	const samples = Buffer.alloc(Math.round(seconds * rate), Buffer.from([128, 132, 128, 124]));
	return riff(
		"RIFF",
		"WAVE",
		riff("fmt ", little(2, 1, 1), little(4, rate, rate), little(2, 1, 8)),
		riff("data", samples),
	);
}
