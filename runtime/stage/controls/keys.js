// The keyboard. A key only presses or focuses a button that a pointer could press too.

/** @import { Speaker } from "../sound/speaker.js" */
/** @import { Prompts } from "./prompts.js" */
/** @import { Toolbar } from "./toolbar.js" */

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, string[]>} */
const ROLES = {
	arrowleft: ["back"],
	arrowright: ["next"],
	p: ["press"],
	e: ["present", "pinpoint"],
	escape: ["cancel"],
};

/** @param {{prompts: Prompts, toolbar: Toolbar, speaker: Speaker, proceed: () => void}} controls */
export function listenToKeys({ prompts, toolbar, speaker, proceed }) {
	/** @param {KeyboardEvent} event */
	function confirm({ target, repeat }) {
		const isButton = target instanceof Element && target.matches("button:not(.proceed, [data-role=next]), summary");
		// A key that is held goes through text, and picks nothing.
		if (isButton) return repeat;
		prompts.tappedAt = performance.now();
		if (!repeat || !prompts.options.length) proceed();
		return true;
	}

	/** Gives whether the key was used. @param {KeyboardEvent} event */
	function handle(event) {
		const { key, target, repeat } = event;
		const cover = document.querySelector("dialog[open]") ?? document.querySelector(".title");
		if (cover) {
			const ownsArrows = target instanceof Element && target.matches("input, .lines");
			return key in ARROWS && !ownsArrows && moveFocus([...cover.querySelectorAll("button")], ARROWS[key]);
		}
		if (key === "Enter" || key === " ") return confirm(event);
		const pressed =
			prompts.option(...(ROLES[key.toLowerCase()] ?? [])) ??
			(/^[1-9]$/.test(key) ? prompts.options[Number(key) - 1] : toolbar.withKey(key));
		if (pressed && !repeat) pressed.click();
		if (pressed || !(key in ARROWS) || !moveFocus(prompts.options, ARROWS[key])) return Boolean(pressed);
		speaker.tune("move");
		return true;
	}

	// One option is marked at a time, by whichever of the pointer and the keys moved last.
	document.addEventListener("pointermove", ({ target }) => {
		const option = target instanceof Element && target.closest(".option:not(.statement *)");
		if (option instanceof HTMLElement) option.focus({ preventScroll: true });
	});
	document.addEventListener("keydown", (event) => {
		if (!event.ctrlKey && !event.metaKey && !event.altKey && handle(event)) event.preventDefault();
	});
}

/** To the nearest button in that direction, or else round to the other end.
 * @param {HTMLElement[]} buttons @param {[number, number]} direction */
function moveFocus(buttons, [right, down]) {
	const from = buttons.find((button) => button === document.activeElement);
	/** @param {HTMLElement} button */
	const centre = (button) => {
		const { x, y, width, height } = button.getBoundingClientRect();
		return [x + width / 2, y + height / 2];
	};
	let [best, least] = [buttons.at(from ? (buttons.indexOf(from) + right + down) % buttons.length : 0), Infinity];
	for (const button of from ? buttons : []) {
		const [x, y] = centre(button).map((value, axis) => value - centre(from ?? button)[axis]);
		const ahead = x * right + y * down;
		const distance = ahead + 3 * Math.abs(x * down + y * right);
		if (ahead > 4 && distance < least) [best, least] = [button, distance];
	}
	best?.focus();
	return Boolean(best);
}
