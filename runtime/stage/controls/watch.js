// Under --watch: the findings of each build, and a panel about the game's state and its faults.

import { button, div, element, fill, label } from "../dom.js";
import { icon } from "../icons.js";
import { words } from "../words.js";

/** @import { Engine } from "../engine.js" */
/** @import { Fault, Finding, GameEvent, Search } from "../protocol.js" */
/** @import { Scene } from "../scene/state.js" */
/** @import { Screen } from "../view/screen.js" */

const MOST_FINDINGS = 50;
const MOST_VARIABLES = 500;

export class Watch {
	#line = element("dd");
	#pointer = element("dd");
	#variablesTitle = element("h2", {}, words.variables);
	#variables = element("dl");
	#record = element("ul");
	#faults = div("faults");
	#details = element(
		"details",
		{ open: innerWidth > 1000 ? "" : null },
		element("summary", {}, words.writing),
		element("dl", {}, element("dt", {}, words.line), this.#line, element("dt", {}, words.pointer), this.#pointer),
		element("h2", {}, words.faults),
		this.#faults,
		this.#variablesTitle,
		this.#variables,
		element("h2", {}, words.record),
		this.#record,
	);
	panel = element("aside", { class: "watch", "aria-label": words.writing }, this.#details);
	findings = element("section", { class: "findings", "aria-label": words.findings, "aria-live": "polite" });
	/** @type {unknown} */
	#listed = null;
	#load;

	/** @param {Screen} screen @param {() => Scene} scene @param {(save: string) => void} load */
	constructor(screen, scene, load) {
		this.#load = load;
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
		for (let [version, builds, built] = [0, 0, 0]; ;) {
			const changes = await engine.changes(version);
			if (changes.builds !== builds) this.#showFindings(changes.findings);
			if (changes.version !== version) this.#showSearch(changes.search);
			if (built && changes.built !== built) await onBuilt();
			({ version, builds, built } = changes);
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

	/** @param {Search | null} search */
	#showSearch(search) {
		if (!search) return fill(this.#faults, label("faint", words.searching));
		const remark = search.complete ? !search.faults.length && words.noFaults : words.unfinishedSearch;
		const faults = search.faults.slice(0, MOST_FINDINGS).map((fault) => this.#fault(fault));
		fill(this.#faults, remark && label("faint", remark), ...faults);
	}

	/** @param {Fault} fault */
	#fault({ kind, file, line, message, help, save, answer }) {
		return element(
			"details",
			{},
			element("summary", {}, `${kind} ${file}:${line}`),
			element("p", {}, message),
			help && element("p", "faint", help),
			answer !== null && element("p", {}, `${words.wrongAnswer} ${answer}`),
			save !== null && button({}, () => this.#load(save), words.playFault),
		);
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
