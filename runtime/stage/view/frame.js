// Turns the screen's pixels into percentages, so that nothing has to be drawn again when the window changes.

/** @import { Gallery } from "../media/gallery.js" */
/** @import { Picture } from "../scene/state.js" */

/** With at most this many of its pixels to the screen's height, a picture is pixel art. */
const PIXEL_ART_HEIGHT = 400;

export class Frame {
	/** @param {Gallery} gallery @param {[number, number]} size */
	constructor(gallery, size) {
		this.gallery = gallery;
		this.size = size;
	}

	/** For an element as large as the screen. @param {number} x @param {number} y */
	shift(x, y) {
		return `translate(${(100 * x) / this.size[0]}%, ${(100 * y) / this.size[1]}%)`;
	}

	/**
	 * A loaded picture, placed for a parent as large as the screen. Null if there is none.
	 * @param {Picture | null | undefined} picture
	 * @param {"corner" | "middle" | "bottom"} anchor In the middle it shrinks to fit; at the bottom it spans the width.
	 */
	image(picture, anchor = "corner") {
		const loaded = this.gallery.get(picture);
		if (!picture || !loaded) return null;
		const [across, down] = [loaded.width / this.size[0], loaded.height / this.size[1]];
		const scale = { corner: picture.fit ? 1 / down : 1, middle: 1 / Math.max(across, down, 1), bottom: 1 / across }[
			anchor
		];
		const [width, height] = [100 * across * scale, 100 * down * scale];
		const left = picture.fit || anchor === "middle" ? (100 - width) / 2 : 0;
		const top = { corner: 0, middle: (100 - height) / 2, bottom: 100 - height }[anchor];
		const { image, smooth } = loaded;
		for (const [side, percent] of Object.entries({ left, top, width, height })) {
			image.style.setProperty(side, `${percent}%`);
		}
		image.className = !smooth && this.size[1] / scale <= PIXEL_ART_HEIGHT ? "picture pixels" : "picture";
		return image;
	}
}
