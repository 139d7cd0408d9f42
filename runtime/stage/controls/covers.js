// The title screen, and the panel at the end of a game.

import { button, div, element, label } from "../dom.js";
import { icon } from "../icons.js";
import { COURT, room } from "../view/rooms.js";
import { words } from "../words.js";

/** @import { Gallery } from "../media/gallery.js" */
/** @import { EndEvent, ErrorEvent, Game } from "../protocol.js" */
/** @typedef {[name: string, action: () => unknown] | false} Entry */

/** @param {Entry[]} entries */
function menu(entries) {
	return div("options", ...entries.map((entry) => entry && button("option", entry[1], label("name", entry[0]))));
}

/** The game's own courtroom if it has one, since any other place might give the story away.
 * @param {Game} game @param {Gallery} gallery */
export function titleScenery({ assets }, gallery) {
	const scenery = div("scenery");
	const court = assets.flatMap((set) => set.locations).find(({ names }) => COURT.test(names[0]));
	const [name, file] = [court?.names[0] ?? "", court?.background ?? null];
	gallery.load({ kind: "locations", name, file, play: "as-is", fit: false }).then((loaded) => {
		scenery.append(loaded?.image ?? element("img", { src: room("Court"), alt: "" }));
	});
	return scenery;
}

/** @param {string} title @param {HTMLElement} scenery @param {string | null} remark @param {Entry[]} entries */
export function titleScreen(title, scenery, remark, entries) {
	const heading = element("h1", { dir: "auto", class: title.length > 40 ? "long" : null }, title);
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
