import { button, div, element } from "../dom.js";
import { languageName, switchLanguage } from "../language.js";
import { Settings } from "../play/settings.js";
import { words } from "../words.js";
import { openDialog } from "./dialog.js";

/** @import { Parts } from "../play/director.js" */
/** @import { Game } from "../protocol.js" */
/** @import { Level } from "../play/settings.js" */

/** @param {Parts} parts @param {Game} game @param {() => void} quit */
export function openSettings({ engine, settings, pacer, speaker }, game, quit) {
	/** @param {Level} name */
	function slider(name) {
		const most = Settings.most(name);
		const input = element("input", { type: "range", min: 0, max: most, step: most === 100 ? 5 : 1 });
		const shown = element("span", { class: "value", "aria-hidden": "true" });
		const show = () => {
			const value = settings.values[name];
			input.value = `${value}`;
			shown.textContent =
				name === "textSpeed" && value === most ? words.instant : `${most === 100 ? value : value + 1}`;
			input.ariaValueText = shown.textContent;
		};
		show();
		input.addEventListener("input", () => {
			settings.set(name, input.valueAsNumber);
			show();
			if (name === "sounds") speaker.tune("move");
			if (name === "blips") speaker.blip({ voice: { name: "", gender: null, blip: null }, typewriter: false });
		});
		return element("label", {}, element("span", {}, words[name]), input, shown);
	}

	/** @param {"skipUnread" | "calm"} name */
	function toggle(name) {
		const input = element("input", { type: "checkbox" });
		input.checked = settings.values[name];
		input.addEventListener("input", () => settings.set(name, input.checked));
		return element("label", "toggle", element("span", {}, words[name]), input);
	}

	function languages() {
		const options = game.languages.map(({ locale }) => element("option", { value: locale }, languageName(locale)));
		const select = element("select", {}, element("option", { value: "" }, words.original), ...options);
		select.value = game.locale ?? "";
		select.addEventListener("change", () => switchLanguage(engine, select.value));
		return element("label", "toggle", element("span", {}, words.language), select);
	}

	const sliders = /** @type {const} */ (["textSpeed", "autoSpeed", "music", "sounds", "blips"]).map(slider);
	const form = div(
		"fields",
		game.languages.length > 0 && languages(),
		...sliders,
		toggle("skipUnread"),
		toggle("calm"),
	);
	form.addEventListener("change", () => settings.store());
	const keys = words.keyHelp.flatMap(([key, effect]) => [element("dt", {}, key), element("dd", {}, effect)]);
	const help = div("keys", element("h3", {}, words.keys), element("dl", {}, ...keys));
	const leave = button("plain", () => (dialog.close(), quit()), words.quit);
	const dialog = openDialog(pacer, "settings", form, div("aside", help, leave));
}
