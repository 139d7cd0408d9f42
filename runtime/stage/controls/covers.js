// The title screen, and the panel at the end of a game.

import { button, div, element, label } from "../dom.js";
import { icon } from "../icons.js";
import { room } from "../view/rooms.js";
import { words } from "../words.js";

/** @import { EndEvent, ErrorEvent } from "../protocol.js" */
/** @typedef {[name: string, action: () => unknown] | false} Entry */

/** @param {Entry[]} entries */
function menu(entries) {
	return div("options", ...entries.map((entry) => entry && button("option", entry[1], label("name", entry[0]))));
}

/** @param {string} title @param {string | null} remark @param {Entry[]} entries */
export function titleScreen(title, remark, entries) {
	const heading = element("h1", { dir: "auto", class: title.length > 40 ? "long" : null }, title);
	const scenery = div("scenery");
	scenery.style.backgroundImage = `url("${room("Court")}")`;
	const emblem = div("emblem", icon("scales"));
	return div("title", scenery, div("front", emblem, heading, menu(entries), remark && element("p", {}, remark)));
}

/** @param {EndEvent} end @param {ErrorEvent | null} error @param {Entry[]} entries */
export function endPanel({ reason }, error, entries) {
	const heading = { finished: words.theEnd, game_over: words.gameOver }[reason] ?? words.stopped;
	const place = error?.file ? `${error.file}:${error.line}: ` : "";
	const cause =
		error && element("p", { role: "alert" }, label("", place + error.message), label("faint", error.help ?? ""));
	const attributes = { class: `prompt ending ${reason}`, role: "group", "aria-label": heading };
	return div(attributes, element("h2", {}, heading), cause, menu(entries));
}
