// Loads pictures ahead of drawing, so that a scene changes in one frame.

import { TooLarge } from "../engine.js";
import { Cache } from "./cache.js";
import { retimeRaster } from "./raster.js";
import { retimeSvg } from "./svg.js";

/** @import { Engine } from "../engine.js" */
/** @import { Game } from "../protocol.js" */
/** @import { Picture, Sound } from "../scene/state.js" */
/** @typedef {{image: HTMLImageElement, width: number, height: number, duration: number, smooth: boolean}} Loaded */
/** @typedef {(asset: Sound, error: unknown) => void} OnBroken */

const SVG = "image/svg+xml";
const MOST_PIXELS = 64e6;
const LONGEST_SIDE = 32_000;
const CACHE_BYTES = 128e6;

export class Gallery {
	/** @type {WeakMap<Picture, Promise<Loaded | null>>} */
	#loading = new WeakMap();
	/** @type {WeakMap<Picture, Loaded>} */
	#loaded = new WeakMap();
	#copies = 0;
	#files;
	#game;
	#onBroken;

	/** @param {Engine} engine @param {Game} game @param {OnBroken} onBroken */
	constructor(engine, game, onBroken) {
		this.#files = new Cache(
			(file) => engine.file(file),
			(blob) => blob.size,
			CACHE_BYTES,
		);
		this.#game = game;
		this.#onBroken = onBroken;
	}

	/** After a rebuild, any file may have changed. @param {Game} game */
	setGame(game) {
		this.#game = game;
		this.#files.clear();
	}

	/** Fetches a file that will be wanted soon. @param {Picture} picture */
	async warm({ file }) {
		if (file !== null && !isHuge(this.#game.files[file])) await this.#files.get(file).catch(() => {});
	}

	/**
	 * Null if it has no file, or a bad one.
	 * @param {Picture} picture @param {boolean} ended An animation that plays once has done so already.
	 */
	load(picture, ended = false) {
		const { file } = picture;
		if (file === null) return Promise.resolve(null);
		let loading = this.#loading.get(picture);
		if (!loading) {
			loading = this.#decode(file, ended && picture.play === "once" ? "ended" : picture.play).then(
				(loaded) => (this.#loaded.set(picture, loaded), loaded),
				(error) => (this.#onBroken(picture, error), null),
			);
			this.#loading.set(picture, loading);
		}
		return loading;
	}

	/** What `load` gave. @param {Picture | null | undefined} picture */
	get(picture) {
		return (picture && this.#loaded.get(picture)) ?? null;
	}

	/** @param {number} file @param {Picture["play"] | "ended"} play @returns {Promise<Loaded>} */
	async #decode(file, play) {
		const facts = this.#game.files[file];
		const { type } = facts;
		if (isHuge(facts)) throw new TooLarge();
		let blob = new Blob([await this.#files.get(file)], { type });
		let duration = 0;
		if (play !== "as-is" && type === SVG) {
			const retimed = retimeSvg(await blob.text(), play);
			duration = retimed.duration;
			// Images with the same address share a clock, and this one must start from the beginning.
			if (duration) blob = new Blob([retimed.text, `<!--${this.#copies++}-->`], { type });
		} else if (play !== "as-is") {
			const retimed = retimeRaster(new Uint8Array(await blob.arrayBuffer()), play === "loop");
			duration = retimed.duration;
			blob = new Blob([retimed.bytes], { type });
			if (duration && play === "ended") blob = await lastFrame(blob).catch(() => blob);
		}
		const image = await imageOf(blob);
		const natural = type === SVG ? this.#game.screen : [image.naturalWidth, image.naturalHeight];
		const [width, height] = type === SVG ? [facts.width ?? natural[0], facts.height ?? natural[1]] : natural;
		return { image, width, height, duration, smooth: type === SVG || type === "image/jpeg" };
	}
}

/** @param {Game["files"][number]} facts */
function isHuge({ type, width, height }) {
	if (type === SVG || !width || !height) return false;
	return width * height > MOST_PIXELS || Math.max(width, height) > LONGEST_SIDE;
}

/** @param {Blob} blob */
async function imageOf(blob) {
	// A blob's address has the page's origin, even when opened in a tab of its own. A data address has none.
	const address = blob.type === SVG ? await dataAddress(blob) : URL.createObjectURL(blob);
	const image = Object.assign(new Image(), { alt: "", draggable: false, decoding: "sync" });
	try {
		await new Promise((onload, onerror) => Object.assign(image, { onload, onerror, src: address }));
	} finally {
		URL.revokeObjectURL(address);
	}
	// This only saves time later, and browsers decline it for some good pictures.
	await image.decode().catch(() => {});
	return image;
}

/** @param {Blob} blob @returns {Promise<string>} */
function dataAddress(blob) {
	return new Promise((resolve, onerror) => {
		const reader = Object.assign(new FileReader(), { onerror, onload: () => resolve(`${reader.result}`) });
		reader.readAsDataURL(blob);
	});
}

/** Fails in browsers with no `ImageDecoder`, which then play the animation again. @param {Blob} blob */
async function lastFrame(blob) {
	const decoder = new ImageDecoder({ data: await blob.arrayBuffer(), type: blob.type.replace("apng", "png") });
	try {
		await decoder.tracks.ready;
		const { image } = await decoder.decode({ frameIndex: (decoder.tracks.selectedTrack?.frameCount ?? 1) - 1 });
		const canvas = new OffscreenCanvas(image.displayWidth, image.displayHeight);
		canvas.getContext("2d")?.drawImage(image, 0, 0);
		image.close();
		return await canvas.convertToBlob();
	} finally {
		decoder.close();
	}
}
