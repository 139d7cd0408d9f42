// A window over the game, which waits while it is open.

import { button, div, element } from "../dom.js";
import { icon } from "../icons.js";
import { words } from "../words.js";

/** @import { Pacer } from "../play/pacer.js" */
/** @import { Child } from "../dom.js" */

/** @param {Pacer} pacer @param {"record" | "backlog" | "saves" | "settings"} name @param {Child[]} contents */
export function openDialog(pacer, name, ...contents) {
	const close = button({ class: "close", "aria-label": words.close }, () => dialog.close(), icon("close"));
	const header = div("header", icon(name), element("h2", { id: "dialog-title" }, words[name]), close);
	const attributes = { class: name, "aria-labelledby": "dialog-title" };
	const dialog = element("dialog", attributes, header, div("contents", ...contents));
	const unpause = pacer.pause();
	dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());
	dialog.addEventListener("close", () => {
		dialog.remove();
		unpause();
	});
	document.body.append(dialog);
	dialog.showModal();
	return dialog;
}
