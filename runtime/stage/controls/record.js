// The court record: every item's picture, and the description of the one that is picked.

import { button, div, element, fill, label } from "../dom.js";
import { thumbnail } from "../view/thumbnail.js";
import { words } from "../words.js";
import { openDialog } from "./dialog.js";

/** @import { Parts } from "../play/director.js" */
/** @import { Item } from "../protocol.js" */
/** @import { Scene } from "../scene/state.js" */

/** @param {Parts} parts @param {Scene} scene */
export function openRecord({ gallery, pacer }, { record, catalog }) {
	const detail = div({ class: "detail", "aria-hidden": "true" });

	/** @param {Item} item @param {number} at */
	function tile(item, at) {
		const show = () => {
			if (made.ariaCurrent) return;
			dialog.querySelector("[aria-current]")?.removeAttribute("aria-current");
			made.ariaCurrent = "true";
			const text = div({}, label("name", item.display), label("description", item.description ?? ""));
			fill(detail, thumbnail(gallery, catalog.itemPicture(item)), text);
		};
		const id = `${item.type}-${at}`;
		const made = button(
			{ class: "tile", "aria-describedby": id },
			show,
			thumbnail(gallery, catalog.itemPicture(item)),
			label("name", item.display),
			element("span", { id, hidden: "" }, item.description),
		);
		made.addEventListener("focus", show);
		return made;
	}

	const sections = /** @type {const} */ (["evidence", "profile"]).flatMap((type) => {
		const tiles = record.filter((item) => item.type === type).map(tile);
		return tiles.length ? [element("h3", {}, words[type]), div("tiles", ...tiles)] : [];
	});
	const contents = record.length ? [detail, div("shelves", ...sections)] : [element("p", "empty", words.empty)];
	const dialog = openDialog(pacer, "record", ...contents);
	/** @type {HTMLElement | null} */ (dialog.querySelector(".tile"))?.focus();
}
