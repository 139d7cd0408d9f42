// Backdrops for locations that have no file. A name picks the kind of place and its colours.
// Each is 256 by 192 and repeats sideways, so that the camera can pan. No text from the game goes in.

import { hash, hue } from "../hash.js";

export const COURT = /court|trial|witness|judge|defen[cs]e|prosecut|tribunal|stand|法廷|法庭/i;
const OUTDOORS = /street|lane|road|alley|park|yard|garden|outside|square|roof|town|city|bridge|lake|forest|gate/i;

/** @param {number} count @param {(at: number) => string} draw */
const repeat = (count, draw) => Array.from({ length: count }, (_, at) => draw(at)).join("");

/** @param {string} fill @param {number[]} box x, y, width, height and opacity. */
const rect = (fill, ...[x, y, width, height, opacity = 1]) =>
	`<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${fill}" opacity="${opacity}"/>`;

/** @param {string} id @param {string} top @param {string} bottom */
export const gradient = (id, top, bottom) =>
	`<linearGradient id="${id}" x2="0" y2="1"><stop stop-color="${top}"/><stop offset="1" stop-color="${bottom}"/></linearGradient>`;

/** @param {number} degrees */
export const palette =
	(degrees) =>
	(/** @type {number} */ saturation, /** @type {number} */ light, turn = 0) =>
		`hsl(${degrees + turn},${saturation}%,${light}%)`;

/** @param {string} shapes */
export function drawing(shapes, box = "0 0 256 192", fit = "none") {
	const size = box.replace(/.* (\S+) (\S+)/, 'width="$1" height="$2"');
	const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="${box}" ${size} preserveAspectRatio="${fit}">${shapes}</svg>`;
	return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** @param {string} name */
export function room(name) {
	const draw = COURT.test(name) ? court : OUTDOORS.test(name) ? street : office;
	return drawing(draw(name) + gradient("v", "#0000", "#0007") + rect("url(#v)", 0, 120, 256, 72));
}

/** @param {string} name */
function court(name) {
	const [wood, cloth] = [palette(20 + (hue(name) % 16)), palette([352, 215, 160, 335][hash(name) % 4])];
	/** @param {number} x */
	const column = (x) =>
		rect(wood(34, 70), x, 0, 22, 124) +
		repeat(4, (at) => rect(wood(30, 56), x + 3 + at * 4.8, 16, 1.6, 98)) +
		rect(wood(30, 20), x + 17, 0, 7, 124, 0.25) +
		[6, 114].map((y) => rect(wood(40, 78), x - 3, y, 28, 7) + rect(wood(30, 45), x - 3, y + 7, 28, 1.2)).join("");
	return (
		gradient("w", wood(42, 30), wood(48, 52)) +
		gradient("c", cloth(55, 20), cloth(55, 36)) +
		rect("url(#w)", 0, 0, 256, 192) +
		repeat(8, (at) => rect(wood(40, 22), at * 32, 0, 0.8, 124, 0.5)) +
		`<path d="M74 124V58a54 50 0 0 1 108 0v66z" fill="url(#c)" stroke="${wood(55, 64)}" stroke-width="3"/>` +
		repeat(7, (at) => rect("#000", 84 + at * 14, 18 + Math.abs(at - 3) ** 2 * 2.4, 4, 110, 0.12)) +
		column(26) +
		column(208) +
		rect(wood(48, 24), 0, 124, 256, 68) +
		rect(wood(52, 44), 0, 122, 256, 5) +
		repeat(8, (at) => rect(wood(48, 17), at * 32 + 4, 134, 24, 44) + rect(wood(48, 29), at * 32 + 5.5, 135.5, 22, 42))
	);
}

/** @param {string} name */
function office(name) {
	const tint = palette(hue(name));
	const books = repeat(32, (at) => {
		const roll = hash(name + at);
		const height = 12 + (roll % 7);
		const color = tint(30, 38 + (roll % 23), ((roll >>> 8) % 4) * 50);
		return roll % 6 ? rect(color, 191 + (at % 8) * 6, 62 + (at >> 3) * 25 - height, 5.2, height) : "";
	});
	return (
		gradient("w", tint(16, 46), tint(18, 66)) +
		gradient("s", "#8fc3ec", "#fdf1d6") +
		rect("url(#w)", 0, 0, 256, 192) +
		repeat(16, (at) => rect("#fff", at * 16, 0, 8, 112, 0.035)) +
		rect(tint(20, 80), 0, 8, 256, 3) +
		rect(tint(22, 32), 0, 112, 256, 36) +
		rect(tint(20, 76), 0, 110, 256, 3) +
		repeat(8, (at) => rect(tint(22, 27), at * 32 + 4, 118, 24, 22)) +
		rect("hsl(26,30%,30%)", 0, 146, 256, 46) +
		repeat(5, (at) => rect("#000", 0, 146 + at * at * 2.4, 256, 0.7, 0.3)) +
		rect(tint(18, 86), 14, 26, 62, 76) +
		rect("url(#s)", 18, 30, 54, 68) +
		repeat(6, (at) => rect("#9db4cf", 18 + at * 9, 72 + ((at * 7) % 16), 9, 26 - ((at * 7) % 16), 0.7)) +
		rect(tint(18, 86), 44, 30, 2, 68) +
		rect(tint(18, 86), 18, 60, 54, 2) +
		rect(tint(18, 74), 11, 101, 68, 4) +
		`<path d="M18 30h54l110 162H66L18 98z" fill="#fff6dc" opacity=".09"/>` +
		rect("hsl(24,34%,26%)", 186, 34, 58, 116) +
		repeat(4, (at) => rect("hsl(24,34%,14%)", 190, 40 + at * 25, 50, 22)) +
		books
	);
}

/** @param {string} name */
function street(name) {
	const tint = palette(190 + (hue(name) % 100));
	/** @param {number} count @param {number} light @param {number} tallest @param {boolean} lit */
	const skyline = (count, light, tallest, lit) =>
		repeat(count, (at) => {
			const [width, top] = [256 / count, tallest + (hash(name + at + light) % 40)];
			/** @param {number} pane */
			const window = (pane) => {
				const [x, y] = [at * width + 5 + (pane % 3) * 8.5, top + 7 + Math.floor(pane / 3) * 12];
				return y < 132 ? rect("#ffe2a0", x, y, 4.5, 6.5, hash(`${name}${at},${pane}`) % 3 ? 0.1 : 0.85) : "";
			};
			return rect(tint(26, light + (at % 3) * 2), at * width, top, width + 0.3, 150) + repeat(lit ? 18 : 0, window);
		});
	return (
		gradient("s", tint(45, 40), "hsl(28,85%,78%)") +
		rect("url(#s)", 0, 0, 256, 130) +
		`<circle cx="196" cy="52" r="24" fill="#fff4d8" opacity=".2"/><circle cx="196" cy="52" r="14" fill="#fff4d8"/>` +
		skyline(13, 54, 48, false) +
		skyline(8, 27, 66, true) +
		rect(tint(12, 42), 0, 146, 256, 12) +
		rect(tint(14, 22), 0, 158, 256, 34) +
		repeat(4, (at) => rect("#fff", at * 64 + 16, 176, 32, 2, 0.4)) +
		rect(tint(20, 10), 35, 74, 2.4, 78) +
		`<circle cx="36" cy="70" r="13" fill="#ffe2a0" opacity=".25"/><circle cx="36" cy="70" r="5.5" fill="#fff1c8"/>`
	);
}
