// Elements are built here and never from markup, so text from a game stays text.

/** @typedef {Node | string | null | false | undefined} Child */
/** @typedef {Record<string, string | number | null | undefined>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Attributes} attributes A string is the class.
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
	const made = document.createElement(tag);
	setAttributes(made, typeof attributes === "string" ? { class: attributes } : attributes);
	fill(made, ...children);
	return made;
}

/** @param {string | Attributes} attributes @param {Child[]} children */
export function div(attributes = {}, ...children) {
	return element("div", attributes, ...children);
}

/** Text from the game, in its own direction. @param {string} name @param {string} content */
export function label(name, content) {
	return element("span", { class: name, dir: "auto" }, content);
}

/** @param {string | Attributes} attributes @param {() => unknown} action @param {Child[]} children */
export function button(attributes, action, ...children) {
	const made = element("button", attributes, ...children);
	made.type = "button";
	made.addEventListener("click", action);
	return made;
}

/** @param {Element} parent @param {Child[]} children */
export function fill(parent, ...children) {
	parent.replaceChildren(...children.filter((child) => child instanceof Node || typeof child === "string"));
}

/** @param {string} tag @param {Attributes} attributes @param {Element[]} children */
export function vector(tag, attributes, ...children) {
	const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
	setAttributes(made, attributes);
	made.append(...children);
	return made;
}

/** @param {Element} target @param {Attributes} attributes */
function setAttributes(target, attributes) {
	for (const [name, value] of Object.entries(attributes)) {
		if (value != null) target.setAttribute(name, String(value));
	}
}

/** @type {WeakMap<HTMLElement, Animation>} */
const glides = new WeakMap();

/**
 * Moves or fades from wherever the element is now. The browser runs these two off the main thread.
 * @param {HTMLElement} target
 * @param {"transform" | "opacity"} property
 * @param {string} value
 * @param {{duration: number, delay?: number, easing?: string, from?: string}} timing
 */
export function glide(target, property, value, { duration, delay = 0, easing = "linear", from }) {
	const animates = duration + delay > 0;
	if (animates) from ??= getComputedStyle(target)[property];
	glides.get(target)?.cancel();
	target.style[property] = value;
	if (!animates) return;
	const frames = [{ [property]: from }, { [property]: value }];
	glides.set(target, target.animate(frames, { duration, delay, easing, fill: "backwards" }));
}

/** Adds an element that leaves when its own CSS animation ends. @param {Element} parent @param {Element} child */
export function showBriefly(parent, child) {
	child.addEventListener("animationend", (event) => event.target === child && child.remove());
	parent.append(child);
}
