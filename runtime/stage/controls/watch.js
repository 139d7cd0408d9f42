// Under --watch: the findings of each build, and a panel about the game's state.

import { button, div, element, fill, label } from "../dom.js";
import { icon } from "../icons.js";
import { words } from "../words.js";

/** @import { Engine } from "../engine.js" */
/** @import { Finding, GameEvent } from "../protocol.js" */
/** @import { Scene } from "../scene/state.js" */
/** @import { Screen } from "../view/screen.js" */

const MOST_FINDINGS = 50;
const MOST_VARIABLES = 500;

export class Watch {
	#line = element("dd");
	#pointer = element("dd");
	#variablesTitle = element("h3", {}, words.variables);
	#variables = element("dl");
	#record = element("ul");
	#details = element(
		"details",
		{ open: innerWidth > 1000 ? "" : null },
		element("summary", {}, words.writing),
		element("dl", {}, element("dt", {}, words.line), this.#line, element("dt", {}, words.pointer), this.#pointer),
		this.#variablesTitle,
		this.#variables,
		element("h3", {}, words.record),
		this.#record,
	);
	panel = element("aside", { class: "watch", "aria-label": words.writing }, this.#details);
	findings = element("section", { class: "findings", "aria-label": words.findings, "aria-live": "polite" });
	/** @type {unknown} */
	#listed = null;

	/** @param {Screen} screen @param {() => Scene} scene */
	constructor(screen, scene) {
		document.addEventListener("pointermove", (event) => {
			const { left, right, top, bottom } = screen.element.getBoundingClientRect();
			if (event.clientX < left || event.clientX > right || event.clientY < top || event.clientY > bottom) return;
			const [[x, y], { camera }] = [screen.pointAt(event), scene()];
			fill(
				this.#pointer,
				`${x},${y}`,
				(camera.x || camera.y) !== 0 && ` (${words.inLocation} ${x + camera.x},${y + camera.y})`,
			);
		});
	}

	/** Never ends. @param {Engine} engine @param {() => Promise<void>} onBuilt */
	async follow(engine, onBuilt) {
		for (let [version, built] = [0, 0]; ;) {
			const changes = await engine.changes(version);
			if (changes.version !== version) this.#showFindings(changes.findings);
			if (built && changes.built !== built) await onBuilt();
			({ version, built } = changes);
		}
	}

	/** The game runs ahead of the stage, so it knows the variables only where it has stopped.
	 * @param {GameEvent} event @param {GameEvent} last @param {Scene} scene */
	show(event, last, { record }) {
		if ("line" in event && event.file) fill(this.#line, `${event.file}:${event.line}`);
		fill(this.#record, ...record.map(({ name }) => element("li", {}, name)));
		if (!("variables" in last) || !last.variables) return;
		fill(this.#variablesTitle, event === last ? words.variables : words.variablesAhead);
		if (last === this.#listed) return;
		this.#listed = last;
		const rows = Object.entries(last.variables)
			.slice(0, MOST_VARIABLES)
			.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, JSON.stringify(value).slice(0, 200))]);
		fill(this.#variables, ...rows);
	}

	/** @param {Finding[]} findings */
	#showFindings(findings) {
		/** @param {Finding} finding */
		const isError = (finding) => finding.severity === "error";
		const rows = [...findings.filter(isError), ...findings.filter((finding) => !isError(finding))]
			.slice(0, MOST_FINDINGS)
			.map(({ severity, code, message, help, file, line, column }) => {
				const place = [file, line, column].filter((part) => part != null).join(":");
				const heading = div({}, label("severity", `${severity} ${code}`), label("faint", place));
				return element("li", severity, heading, label("", message), help && label("faint", help));
			});
		const close = button({ class: "close", "aria-label": words.dismiss }, () => fill(this.findings), icon("close"));
		const list = element("ul", { tabindex: 0 }, ...rows);
		fill(
			this.findings,
			...(rows.length ? [close, findings.some(isError) && element("p", {}, words.lastGood), list] : []),
		);
	}
}
