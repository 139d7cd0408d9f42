// Slots, export and import. A save is the same file that the other players read.

import { button, div, element, fill, label } from "../dom.js";
import { icon } from "../icons.js";
import { stored } from "../play/settings.js";
import { phrases, words } from "../words.js";
import { openDialog } from "./dialog.js";

/** @import { Parts } from "../play/director.js" */
/** @import { Scene } from "../scene/state.js" */

/** The game keeps this one current. */
export const AUTOMATIC = "auto";
/** What the automatic save was before a new game replaced it. */
export const EARLIER = "earlier";
const SLOTS = 8;
const LARGEST_SAVE = 64 * 2 ** 20;

/**
 * @param {Parts} parts
 * @param {{title: string, scene: Scene | null, load: (save: string) => Promise<string | null>}} game
 *   With no scene there is nothing to save. `load` gives the reason if it refuses.
 */
export async function openSaves({ engine, screen, pacer }, { title, scene, load }) {
	const status = element("p", { class: "status", role: "status" });
	const list = div("slots");
	const picker = element("input", { type: "file", hidden: "" });

	/** Shows what an action reports, or why it failed. @param {() => Promise<string | null | void>} action */
	const attempt = (action) => async () => {
		fill(status, (await action().catch((error) => `${error.message || words.lost}`)) ?? null);
	};

	async function current() {
		const { save, refused } = await engine.play({ command: "save" });
		if (save === undefined) throw new Error(refused);
		return save;
	}

	/** @param {string | null} save */
	async function loadText(save) {
		const refusal = save === null ? words.saveGone : await load(save);
		if (refusal === null) dialog.close();
		return refusal;
	}

	/** @param {string} name */
	async function saveIn(name) {
		const [save, picture] = [await current(), await screen.preview()];
		const text =
			scene?.speech?.segments
				.map((segment) => segment.text)
				.join("")
				.slice(0, 200) ?? "";
		try {
			await engine.put(`${name}.save`, save);
		} catch (error) {
			return phrases.notStored(/** @type {Error} */ (error).message.replace(/\.?\s*$/, "."));
		}
		const note = JSON.stringify({ picture, text });
		await engine.put(`${name}.json`, note).catch(() => engine.remove(`${name}.json`).catch(() => {}));
		await refresh(name);
		return words.saved;
	}

	/** @param {string} name */
	async function erase(name) {
		await Promise.all([engine.remove(`${name}.save`), engine.remove(`${name}.json`)]);
		await refresh(name);
	}

	/** @param {string} name @param {string} heading @param {number | undefined} modified @param {boolean} isSlot */
	async function slot(name, heading, modified, isSlot) {
		const { picture, text } = (modified !== undefined && isSlot && (await stored(engine, `${name}.json`))) || {};
		/** With a question, it acts at the second press.
		 * @param {string} word @param {() => Promise<string | null | void>} action @param {string | false} question */
		const control = (word, action, question = false) => {
			const press = () => (question && made.textContent === word ? setText(question) : attempt(action)());
			const made = button("plain", press);
			/** @param {string} text */
			const setText = (text) => Object.assign(made, { textContent: text, ariaLabel: phrases.onSlot(text, heading) });
			made.addEventListener("blur", () => setText(word));
			return setText(word);
		};
		const isUsed = modified !== undefined;
		const when = isUsed && new Date(modified).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
		const image = `${picture}`.startsWith("data:image/jpeg") && element("img", { src: picture, alt: "" });
		return div(
			{ class: isUsed ? "slot" : "slot unused", "data-slot": name },
			div("preview", image || (isUsed && icon("saves"))),
			div(
				"about",
				label("name", heading),
				label("when", when || words.emptySlot),
				label("description", `${text ?? ""}`),
			),
			div(
				"actions",
				isSlot && scene && control(words.save, () => saveIn(name), isUsed && words.overwrite),
				isUsed && control(words.load, async () => loadText(await engine.get(`${name}.save`))),
				isSlot && isUsed && control(words.erase, () => erase(name), words.reallyErase),
			),
		);
	}

	/** @param {string} [focused] */
	async function refresh(focused) {
		const entries = await engine.entries().catch((error) => (fill(status, phrases.noStorage(error.message)), []));
		/** @param {string} name */
		const modified = (name) => entries.find((entry) => entry.name === `${name}.save`)?.modified;
		const kept = [
			[AUTOMATIC, words.automatic],
			[EARLIER, words.earlier],
		].filter(([name]) => modified(name));
		const numbers = Array.from({ length: SLOTS }, (_, at) => at + 1);
		const slots = [
			...kept.map(([name, heading]) => slot(name, heading, modified(name), false)),
			...numbers.map((number) => slot(`slot-${number}`, phrases.slot(number), modified(`slot-${number}`), true)),
		];
		fill(list, ...(await Promise.all(slots)));
		/** @type {HTMLElement | null} */ (list.querySelector(`[data-slot="${focused}"] button`))?.focus();
	}

	async function exportSave() {
		const href = URL.createObjectURL(new Blob([await current()], { type: "application/octet-stream" }));
		element("a", { href, download: `${title}.save` }).click();
		setTimeout(() => URL.revokeObjectURL(href), 60_000);
	}

	async function importSave() {
		const file = picker.files?.[0];
		const text = file && file.size <= LARGEST_SAVE ? await file.text() : null;
		picker.value = "";
		return text === null ? words.notASave : loadText(text);
	}

	picker.addEventListener("change", attempt(importSave));
	const transfer = [
		scene && button("plain", attempt(exportSave), words.exportSave),
		button("plain", () => picker.click(), words.importSave),
	];
	const dialog = openDialog(pacer, "saves", list, div("footer", status, ...transfer, picker));
	await refresh();
}
