// Fits the picture to the window, and puts the controls where there is room left.

/** In CSS pixels. */
const [DECK_HEIGHT, SIDE_WIDTH, STRIP_HEIGHT] = [280, 132, 56];

/**
 * `tall` has the controls under the picture, `side` on both sides of it, and `strip` in one row below.
 * @param {number} width @param {number} height @param {[number, number]} screen
 */
export function layoutFor(width, height, [across, down]) {
	const aspect = across / down;
	if (height - width / aspect >= DECK_HEIGHT) return { name: "tall", width, height: width / aspect };
	const beside = Math.min(height, (width - 2 * SIDE_WIDTH) / aspect);
	const above = Math.max(Math.min(height - STRIP_HEIGHT, width / aspect), 1);
	const best = Math.max(beside, above);
	return { name: beside >= above ? "side" : "strip", width: best * aspect, height: best };
}

/** Gives a function to call when the screen's size has changed.
 * @param {HTMLElement} theatre @param {() => [number, number]} screen */
export function keepFitted(theatre, screen) {
	const fit = () => {
		const { name, width, height } = layoutFor(theatre.clientWidth, theatre.clientHeight, screen());
		theatre.dataset.layout = name;
		theatre.style.setProperty("--width", `${Math.round(width)}px`);
		theatre.style.setProperty("--height", `${Math.round(height)}px`);
	};
	new ResizeObserver(fit).observe(theatre);
	fit();
	return fit;
}
