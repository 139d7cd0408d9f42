// Line drawings on a grid of 24.

import { vector } from "./dom.js";

const FACE = "M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20";

/** @type {Record<string, string>} */
const PATHS = {
	record: "M3 8h18v12H3zM9 8V5h6v3M3 13h18M12 12v3",
	backlog: "M5 4h14v16H5zM8 8h8M8 12h8M8 16h5",
	undo: "M9 5 4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3",
	auto: `${FACE}M10 8l6 4-6 4z`,
	skip: "M4 6l8 6-8 6zM13 6l8 6-8 6z",
	saves: "M6 3h12v18l-6-5-6 5z",
	settings: "M4 7h9m4 0h3M4 17h3m4 0h9M13 4.5v5h4v-5zM7 14.5v5h4v-5z",
	fullScreen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
	close: "M6 6l12 12M18 6 6 18",
	next: "M8 4l11 8-11 8z",
	back: "M16 4 5 12l11 8z",
	press: "M4 4h16v12h-9l-5 4v-4H4zM12 7v3.5m0 2.5v.1",
	present: "M6 3h9l4 4v14H6zM14 3v5h5M9 13h7M9 17h5",
	pinpoint: "M12 5a7 7 0 1 0 0 14 7 7 0 0 0 0-14M12 2v6m0 8v6M2 12h6m8 0h6",
	examine: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14M15 15l6 6",
	move: "M13 21H5V3h8M10 12h11m-4-4 4 4-4 4",
	talk: "M3 4h13v9H9l-4 3v-3H3zM19 9h2v9h-2v3l-4-3h-4v-2",
	seen: "M4 13l5 5L20 6",
	evidence: "M4 6h6l2 2h8v12H4zM4 11h16",
	profile: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4 21c0-8 16-8 16 0",
	badge: "M12 2l8 3v7c0 5-4 8-8 10-4-2-8-5-8-10V5z",
	scales: "M12 3v18M8 21h8M4 7c4 0 6-1 8-2 2 1 4 2 8 2M5 7l-3 7h6zM19 7l-3 7h6zM2 14c1 3 5 3 6 0M16 14c1 3 5 3 6 0",
	happy: "M6 10q2-3 4 0M14 10q2-3 4 0M7 14h10c-1 6-9 6-10 0",
	angry: "M6 7l4 3M18 7l-4 3M8 12v.1M16 12v.1M8 18c1-4 7-4 8 0z",
	sad: "M6 9l4-2M18 9l-4-2M8 11v1M16 11v1M9 18q3-3 6 0M18 14v2",
	surprised: "M6 6q2-2 4-1M18 6q-2-2-4-1M8 9v2M16 9v2M12 14a2 2.5 0 1 0 0 5 2 2.5 0 0 0 0-5",
};

/** Null if there is no such drawing. @param {string} name */
export function icon(name) {
	if (!Object.hasOwn(PATHS, name)) return null;
	const attributes = { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" };
	return vector("svg", attributes, vector("path", { d: PATHS[name] }));
}
