// Picks the game's language, and puts the page and the assets in it.

import { stored } from "./play/settings.js";
import { setLanguage } from "./words.js";

/** @import { Engine } from "./engine.js" */
/** @import { Game, Language } from "./protocol.js" */

const FILE = "language.json";

/** A locale as browsers spell it. @param {string} locale */
const tagOf = (locale) => locale.split("@")[0].replaceAll("_", "-");

/** @param {Language[]} languages @param {string} wanted */
function nearest(languages, wanted) {
	const tag = tagOf(wanted).toLowerCase();
	const [exact, related] = [
		(/** @type {string} */ own) => own === tag,
		(/** @type {string} */ own) => own.split("-")[0] === tag.split("-")[0],
	].map((fits) => languages.find(({ locale }) => fits(tagOf(locale).toLowerCase())));
	return exact ?? related;
}

/**
 * The game in the language of the address, or else of `--locale`, the last choice or the browser.
 * An empty locale is the original.
 * @param {Engine} engine @returns {Promise<Game>}
 */
export async function openGame(engine) {
	const game = await engine.game();
	const chosen = game.languages.length ? await stored(engine, FILE) : "";
	const wanted = new URLSearchParams(location.search).get("locale") ?? game.locale ?? chosen;
	const language = nearest(game.languages, typeof wanted === "string" ? wanted : navigator.language);
	setLanguage(language);
	document.documentElement.lang = tagOf(language?.locale ?? "en");
	const inLocale = (/** @type {string | null} */ locale) => game.assets.filter((set) => set.locale === locale);
	const assets = [...(language ? inLocale(language.locale) : []), ...inLocale(null)];
	return { ...game, assets, locale: language?.locale ?? null, title: language?.title ?? game.title };
}

/** Loads the page again, which goes on from the automatic save. @param {Engine} engine @param {string} locale */
export async function switchLanguage(engine, locale) {
	await engine.put(FILE, JSON.stringify(locale)).catch(() => {});
	const address = new URL(location.href);
	address.searchParams.set("locale", locale);
	location.replace(address);
}

/** What a language calls itself. @param {string} locale */
export function languageName(locale) {
	try {
		const name = new Intl.DisplayNames([tagOf(locale)], { type: "language" }).of(tagOf(locale)) ?? locale;
		return name.replace(/^./u, (first) => first.toUpperCase());
	} catch {
		return locale;
	}
}
