// Reads how long an SVG's animation lasts, and rewrites how often it plays.
// It works on the text, so that the file never becomes a document in which a script could run.

const SMIL = /<(?:animate(?:Transform|Motion)?|set)\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*>/g;
const CSS = /\banimation(-duration|-delay)?\s*:([^;}"'<]*)/g;
const UNITS = { ms: 1, s: 1000, min: 60_000 };

/** NaN for what is not a time. @param {string | undefined} text */
function milliseconds(text) {
	const [, number, unit = "s"] = /^\s*([+-]?[\d.]+)(ms|s|min)?\s*$/.exec(text ?? "") ?? [];
	return Number(number) * UNITS[/** @type {keyof UNITS} */ (unit)];
}

/** @param {string} name */
const pattern = (name) => new RegExp(`\\s${name}\\s*=\\s*(["'])(.*?)\\1`);

/** @param {string} tag @param {string} name */
const attribute = (tag, name) => pattern(name).exec(tag)?.[2];

/** @param {string} tag @param {string} name @param {string | number} value */
const withAttribute = (tag, name, value) => tag.replace(pattern(name), "").replace(/\s/, ` ${name}="${value}" `);

/** When each animation begins and ends, with one round of those that never end. @param {string} text */
function smilSpans(text) {
	/** @type {Map<string, {begin: number, end: number}>} */
	const spans = new Map();
	/** @type {Map<string | undefined, {begin: number, end: number}>} */
	const byId = new Map();
	for (const tag of text.match(SMIL) ?? []) {
		const start = (attribute(tag, "begin") ?? "0").split(";")[0];
		const [, id, edge, offset] = /^\s*([\w-]+)\.(begin|end)(.*)/.exec(start) ?? [];
		const base = id ? (byId.get(id)?.[edge === "end" ? "end" : "begin"] ?? 0) : 0;
		const begin = base + (milliseconds(id ? offset.replaceAll(" ", "") : start) || 0);
		const rounds = Number(attribute(tag, "repeatCount")) || 1;
		const length = milliseconds(attribute(tag, "repeatDur")) || milliseconds(attribute(tag, "dur")) * rounds;
		const span = { begin, end: begin + (length || 0) };
		spans.set(tag, span);
		byId.set(attribute(tag, "id"), span);
	}
	return spans;
}

/** @param {string} text */
function cssDuration(text) {
	let [longest, latest] = [0, 0];
	for (const [, part, value] of text.matchAll(CSS)) {
		for (const one of value.replace(/\([^()]*\)/g, "").split(",")) {
			const tokens = one.trim().split(/\s+/);
			const [time = 0, delay = 0] = tokens.filter((token) => /\dm?s$/.test(token)).map(milliseconds);
			const rounds = Number(tokens.find((token) => /^[\d.]+$/.test(token))) || 1;
			if (part === "-delay") latest = Math.max(latest, time || 0);
			else longest = Math.max(longest, time * rounds + delay || 0);
		}
	}
	return longest && longest + latest;
}

/**
 * @param {string} text
 * @param {"once" | "loop" | "ended"} play With `ended`, it shows its last picture from the start.
 * @returns {{text: string, duration: number}} The duration is 0 for a still picture.
 */
export function retimeSvg(text, play) {
	const spans = smilSpans(text);
	const duration = [...spans.values()].reduce((most, { end }) => Math.max(most, end), cssDuration(text));
	const isEndless = /\b(infinite|indefinite)\b|\.end\b[^"']*;|;[^"']*\.end\b/.test(text);
	if (!duration || (play === "loop" && isEndless)) return { text, duration };

	text = text.replace(SMIL, (tag) => {
		const { begin, end } = spans.get(tag) ?? { begin: 0, end: 0 };
		if (play === "loop") return withAttribute(tag, "begin", `stageRound.begin+${Math.max(begin, 0)}ms`);
		const isLast = end === duration || /indefinite/.test(tag);
		tag = tag.replace(/\srepeat(Count|Dur)\s*=\s*["']indefinite["']/g, " ");
		// An animation that ends before time 0 is ignored, so an ended one is played in no time instead.
		const scale = play === "ended" ? 1 / duration : 1;
		tag = withAttribute(tag, "begin", `${(begin * scale).toFixed(3)}ms`);
		for (const name of ["dur", "repeatDur"]) {
			const time = milliseconds(attribute(tag, name));
			if (time) tag = withAttribute(tag, name, `${Math.max(time * scale, 0.002).toFixed(3)}ms`);
		}
		return isLast ? withAttribute(tag, "fill", "freeze") : tag;
	});
	const rules = [];
	if (play === "loop") rules.push("animation-iteration-count:infinite");
	else text = text.replace(/(\banimation[\w-]*\s*:)([^;}"'<]*)/g, (all) => all.replace(/\binfinite\b/g, "1"));
	if (!/\b(forwards|both)\b/.test(text)) rules.push("animation-fill-mode:forwards");
	if (play === "ended") rules.push(`animation-delay:-${duration}ms`);
	const style = `<style>*{${rules.map((rule) => `${rule}!important`).join(";")}}</style>`;
	const timing = `begin="0s;stageRound.end" dur="${duration}ms"`;
	const round = `<g><set id="stageRound" attributeName="opacity" to="1" ${timing}/></g>`;
	return { text: text.replace(/<\/svg\s*>(?![^]*<\/svg)/, `${style}${play === "loop" ? round : ""}$&`), duration };
}
