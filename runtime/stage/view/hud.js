// Shown evidence, the labels of placeholders, and notices of what the court record has gained or lost.

import { div, fill, label, showBriefly } from "../dom.js";
import { translated, words } from "../words.js";
import { thumbnail } from "./thumbnail.js";

/** @import { Gallery } from "../media/gallery.js" */
/** @import { Item } from "../protocol.js" */
/** @import { Picture, Scene } from "../scene/state.js" */

const MOST_NOTICES = 3;

export class Hud {
	#labels = div("labels");
	#evidence = div();
	#notices = div("notices");
	element = div({ class: "layer", "aria-hidden": "true" }, this.#labels, this.#evidence, this.#notices);
	#gallery;

	/** @param {Gallery} gallery */
	constructor(gallery) {
		this.#gallery = gallery;
	}

	/** @param {Scene} scene @param {Scene | null} drawn */
	draw({ location, animation, evidence, whole, background, record }, drawn) {
		if (!drawn) fill(this.#notices);
		this.#labels.hidden = !whole.shown || !background.shown;
		if (location !== drawn?.location || animation !== drawn?.animation) {
			const pictures = [location?.background, animation?.playing ? animation.picture : null];
			fill(
				this.#labels,
				...pictures.map((each) => each && !this.#gallery.get(each) && label("tag", translated("places", each.name))),
			);
		}
		if (evidence === drawn?.evidence) return;
		if (!evidence) return fill(this.#evidence);
		const display = record.find(({ name }) => name === evidence.name)?.display ?? evidence.name;
		const caption = !this.#gallery.get(evidence) && label("", display);
		fill(this.#evidence, div("shown-evidence", thumbnail(this.#gallery, evidence), caption));
	}

	/** @param {Item & {kind: "added" | "removed"}} notice @param {Picture} picture */
	notify({ kind, type, display, description }, picture) {
		if (this.#notices.childElementCount >= MOST_NOTICES) this.#notices.firstChild?.remove();
		const more = kind === "added" && description && label("description", description);
		const text = div({}, label("kicker", words[kind][type]), label("name", display), more);
		showBriefly(this.#notices, div(`notice ${kind}`, thumbnail(this.#gallery, picture), text));
	}
}
