/** FNV-1a, mixed so that its low bits are as good as its high ones. @param {string} text */
export function hash(text, seed = 0x811c9dc5) {
	let value = seed;
	for (let at = 0; at < text.length; at++) value = Math.imul(value ^ text.charCodeAt(at), 0x01000193);
	value = Math.imul(value ^ (value >>> 15), 0x2c1b3c6d);
	return (value ^ (value >>> 13)) >>> 0;
}

/** The colour that stands for a name. @param {string} name */
export function hue(name) {
	return hash(name.toLowerCase()) % 360;
}
