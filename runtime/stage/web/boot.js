// Starts a web game. This is the page's one plain script: from disk, a browser loads no module by its path,
// so the modules are unpacked from the page and given addresses here.

(async () => {
	/** @param {string} name */
	function data(name) {
		const text = atob(document.getElementById(`data-${name}`)?.textContent ?? "");
		const bytes = new Uint8Array(text.length);
		for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
		return new Blob([bytes]);
	}

	/** @param {string} name */
	const unpacked = (name) => new Response(data(name).stream().pipeThrough(new DecompressionStream("deflate")));

	/** @type {import("./engine.js").Setup} */
	const setup = await unpacked("setup").json();
	/** @type {Map<string, string>} */
	const addresses = new Map();

	/** The modules import one another without a cycle. @param {string} path @returns {string} */
	function addressOf(path) {
		const known = addresses.get(path);
		if (known) return known;
		const text = setup.modules[path].replace(/^((?:import|export|\}).* from )"(\.[^"]+)";/gm, (_, start, relative) => {
			return `${start}"${addressOf(new URL(relative, `file:///${path}`).pathname.slice(1))}";`;
		});
		const address = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
		addresses.set(path, address);
		return address;
	}

	/** @type {[typeof import("./main.js"), ArrayBuffer, ArrayBuffer]} */
	const [{ start }, engine, program] = await Promise.all([
		import(addressOf("web/main.js")),
		unpacked("engine").arrayBuffer(),
		unpacked("program").arrayBuffer(),
	]);
	await start(setup, engine, program, (file) => data(`file-${file}`));
})().catch((error) => {
	document.body.append(`This game cannot start. Its file may be damaged, or this browser too old. (${error})`);
});
