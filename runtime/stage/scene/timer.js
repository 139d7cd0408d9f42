const UNITS = { h: [3_600_000, Infinity], m: [60_000, 60], s: [1000, 60], f: [1, 1000] };

/**
 * The time left by `SetTimer`'s format. Capitals are totals and small letters parts; `ff` is hundredths.
 * @param {string} format @param {number} left In milliseconds.
 */
export function formatTime(format, left) {
	return format.replace(/FFF|fff|([HMSFhmsf])\1?/g, (code) => {
		const letter = /** @type {keyof UNITS} */ (code[0].toLowerCase());
		const [unit, limit] = UNITS[letter];
		const total = Math.floor(Math.max(left, 0) / unit);
		const value = code[0] === letter ? total % limit : total;
		return String(code === "ff" ? Math.floor(value / 10) : value).padStart(code.length, "0");
	});
}
