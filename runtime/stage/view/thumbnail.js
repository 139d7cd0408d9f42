import { div, fill } from "../dom.js";
import { placeholderItem } from "./placeholders.js";

/** @import { Gallery } from "../media/gallery.js" */
/** @import { Picture } from "../scene/state.js" */

const LARGEST_PIXEL_ART = 128;

/** An item's picture in a square, filled in when it has loaded. @param {Gallery} gallery @param {Picture} picture */
export function thumbnail(gallery, picture) {
	const made = div({ class: "thumbnail", "aria-hidden": "true" });
	const show = () => {
		const loaded = gallery.get(picture);
		loaded?.image.classList.toggle("pixels", !loaded.smooth && loaded.height <= LARGEST_PIXEL_ART);
		const type = picture.kind === "profiles" ? "profile" : "evidence";
		fill(made, loaded?.image ?? placeholderItem({ name: picture.name, type }));
	};
	if (picture.file === null || gallery.get(picture)) show();
	else gallery.load(picture).then(show);
	return made;
}
