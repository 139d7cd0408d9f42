import { div, element, label } from "../dom.js";
import { hue } from "../hash.js";
import { noticeText } from "../play/narration.js";
import { words } from "../words.js";
import { openDialog } from "./dialog.js";

/** @import { Pacer } from "../play/pacer.js" */
/** @import { GameEvent } from "../protocol.js" */

/** @param {Pacer} pacer @param {GameEvent[]} events */
export function openBacklog(pacer, events) {
	const list = div({ class: "lines", tabindex: 0, role: "region", "aria-labelledby": "dialog-title" });
	/** @type {HTMLElement | null} */
	let said = null;
	for (const event of events) {
		if (event.event === "speech") {
			if (!event.keep || !said) {
				const speaker = label("who", event.speaker ?? "");
				speaker.style.setProperty("--hue", `${hue(event.speaker ?? "")}`);
				said = label("said", "");
				list.append(element("p", {}, speaker, said));
			}
			for (const { color, text } of event.segments) said.append(element("span", color ?? "", text));
		} else if (event.event === "answer") {
			list.append(element("p", "answer", label("said", event.label)));
		} else if (event.event === "notice") {
			list.append(element("p", "noticed", label("said", noticeText(event))));
		}
	}
	if (!events.length) list.append(element("p", "empty", words.empty));
	openDialog(pacer, "backlog", list);
	list.scrollTop = list.scrollHeight;
	list.focus();
}
