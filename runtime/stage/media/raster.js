// Reads how long a GIF, APNG or WebP animation lasts, and rewrites how often it plays.
// An <img> offers no control over either, but it obeys the file.

/** @typedef {{bytes: Uint8Array<ArrayBuffer>, duration: number}} Retimed The duration is 0 for a still picture. */

/** Browsers slow down frames that claim to be this quick. @param {number} delay */
const shownFor = (delay) => (delay <= 10 ? 100 : delay);

/** @param {Uint8Array} bytes @param {number} at @param {number} length */
const textAt = (bytes, at, length) => String.fromCharCode(...bytes.subarray(at, at + length));

/** May change `bytes`. @param {Uint8Array<ArrayBuffer>} bytes @param {boolean} loop @returns {Retimed} */
export function retimeRaster(bytes, loop) {
	const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
	/** @type {number[]} */
	const delays = [];
	try {
		if (textAt(bytes, 0, 4) === "GIF8") bytes = gif(bytes, view, loop, delays);
		else if (textAt(bytes, 1, 3) === "PNG") png(bytes, view, loop, delays);
		else if (textAt(bytes, 8, 4) === "WEBP") webp(bytes, view, loop, delays);
	} catch (error) {
		// The file is cut short. The browser shows what there is of it, or refuses it.
		if (!(error instanceof RangeError)) throw error;
	}
	return { bytes, duration: delays.length > 1 ? delays.reduce((sum, delay) => sum + shownFor(delay), 0) : 0 };
}

/** @param {Uint8Array<ArrayBuffer>} bytes @param {DataView} view @param {boolean} loop @param {number[]} delays */
function gif(bytes, view, loop, delays) {
	/** @param {number} flags */
	const paletteSize = (flags) => (flags & 0x80 ? 6 << (flags & 7) : 0);
	const body = 13 + paletteSize(view.getUint8(10));
	let [at, delay] = [body, 0];
	while (bytes[at] === 0x21 || bytes[at] === 0x2c) {
		if (bytes[at] === 0x2c) {
			delays.push(delay);
			delay = 0;
			at += 11 + paletteSize(view.getUint8(at + 9));
		} else {
			if (bytes[at + 1] === 0xf9) delay = view.getUint16(at + 4, true) * 10;
			// No loop count means "once", so the block that holds one becomes a comment.
			if (bytes[at + 1] === 0xff && /NETSCAPE|ANIMEXTS/.test(textAt(bytes, at + 3, 8))) bytes[at + 1] = 0xfe;
			at += 2;
		}
		while (bytes[at]) at += bytes[at] + 1;
		at += 1;
	}
	if (!loop) return bytes;
	const forever = Array.from("!\xff\x0bNETSCAPE2.0\x03\x01\0\0\0", (letter) => letter.charCodeAt(0));
	const looped = new Uint8Array(bytes.length + forever.length);
	looped.set(bytes.subarray(0, body));
	looped.set(forever, body);
	looped.set(bytes.subarray(body), body + forever.length);
	return looped;
}

/** @param {Uint8Array} bytes @param {DataView} view @param {boolean} loop @param {number[]} delays */
function png(bytes, view, loop, delays) {
	for (let at = 8; at < bytes.length; at += view.getUint32(at) + 12) {
		const type = textAt(bytes, at + 4, 4);
		if (type === "fcTL") delays.push((1000 * view.getUint16(at + 28)) / (view.getUint16(at + 30) || 100));
		if (type === "acTL") {
			view.setUint32(at + 12, loop ? 0 : 1);
			view.setUint32(at + 16, crc32(bytes.subarray(at + 4, at + 16)));
		}
	}
}

/** @param {Uint8Array} bytes @param {DataView} view @param {boolean} loop @param {number[]} delays */
function webp(bytes, view, loop, delays) {
	for (let at = 12; at < bytes.length; at += 8 + 2 * Math.ceil(view.getUint32(at + 4, true) / 2)) {
		const type = textAt(bytes, at, 4);
		if (type === "ANMF") delays.push(view.getUint32(at + 20, true) & 0xffffff);
		if (type === "ANIM") view.setUint16(at + 12, loop ? 0 : 1, true);
	}
}

/** @param {Uint8Array} bytes */
function crc32(bytes) {
	let crc = ~0;
	for (const byte of bytes) {
		crc ^= byte;
		for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc >>> 0;
}
