// Writes the notices that `--licenses` prints and web games carry, from the licence files of the crates
// in each. With `--check` it writes nothing, and fails if one is out of date.
//
// The notices of C runtimes, in `runtime/licenses/c`, are copies and are not written here.

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");

const ROOT = path.join(__dirname, "../..");
const UNIX = ["x86_64-unknown-linux-gnu", "x86_64-unknown-linux-musl", "aarch64-apple-darwin"];
const WINDOWS = ["x86_64-pc-windows-gnu", "x86_64-pc-windows-msvc"];
const WEB = ["wasm32-unknown-unknown"];

const PRODUCTS = [
	{ file: "runtime/licenses/unix.txt", crate: ["aacs-runtime"], targets: UNIX },
	{ file: "runtime/licenses/windows.txt", crate: ["aacs-runtime"], targets: WINDOWS },
	{ file: "src/web/licenses.txt", crate: ["aacs-core", "--features=interpreter"], targets: WEB },
	{ file: "src/cli/licenses.txt", crate: ["aacsc"], targets: [...UNIX, ...WINDOWS, ...WEB], c: true },
];

/**
 * The licences that may be used, each with words that tell its text. Of a choice, the first is taken.
 * @type {Record<string, RegExp>}
 */
const LICENCES = {
	MIT: /Permission is hereby granted, free of charge, to any\s+person\s+obtaining\s+a\s+copy\s+of\s+this/,
	"Apache-2.0": /^(?![^]*LLVM Exceptions)\s*Apache License\s+Version 2.0, January 2004/,
	"Apache-2.0 WITH LLVM-exception": /LLVM Exceptions to the Apache 2.0 License/,
	"BSD-3-Clause": /Neither the name of/,
	"CC0-1.0": /CC0 1.0 Universal/,
	"BSL-1.0": /Boost Software License/,
	ISC: /Permission to use, copy, modify, and\/or distribute/,
	"Unicode-3.0": /UNICODE LICENSE V3/,
	Zlib: /Altered source versions must be plainly marked/,
};

/**
 * What comes with Rust, under the MIT licence, by the names of its libraries.
 * @type {Record<string, string>}
 */
const STANDARD_LIBRARY = {
	std: "The Rust Project Developers, 2014 Alex Crichton, 2019 The Crossbeam Project Developers",
	addr2line: "2016-2018 The gimli Developers",
	adler2: "Jonas Schievink",
	cfg_if: "2014 Alex Crichton",
	compiler_builtins: "2009-2016 the contributors to compiler-rt, 2018 Jorge Aparicio, 2005-2020 Rich Felker, et al.",
	dlmalloc: "2014 Alex Crichton",
	gimli: "2015 The Rust Project Developers",
	hashbrown: "2016 Amanieu d'Antras",
	libc: "The Rust Project Developers",
	memchr: "2015 Andrew Gallant",
	miniz_oxide: "RAD Game Tools and Valve Software, Rich Geldreich and Tenacious Software LLC, Frommi, oyvindln",
	object: "2015 The Gimli Developers",
	rustc_demangle: "2014 Alex Crichton",
};
/** Its libraries that are a part of `std`, or in no program. */
const OTHER_LIBRARIES = /^(alloc|core|getopts|panic_|proc_macro|profiler_|rustc[-_]|std_detect|sysroot|test|unwind)/;

const COPYRIGHT = /^\s*Copyright (\(c\)|©|\d|[A-Z]).*$/gim;

/** @typedef {{ name: string, version: string, license: string?, links: string?, source: string?, manifest_path: string }} Crate */
/** @typedef {{ owner: string, licence: string, text?: string, copyrights: string[] }} Notice */

/** @param {string} program @param {string[]} args */
function output(program, ...args) {
	return execFileSync(program, args, { cwd: ROOT, encoding: "utf8", maxBuffer: 1 << 28 });
}

/** @param {string} file */
function read(file) {
	return fs.readFileSync(file, "utf8").replaceAll("\r", "");
}

/** @type {Crate[]} */
const crates = JSON.parse(output("cargo", "metadata", "--locked", "--format-version=1")).packages;

/** The crates of others whose code is in a product. @param {typeof PRODUCTS[number]} product */
function cratesIn({ crate, targets }) {
	const shape = ["--edges=normal,no-proc-macro", "--prefix=none", ...targets.map((name) => `--target=${name}`)];
	const lines = output("cargo", "tree", "--locked", "--package", ...crate, ...shape).split("\n");
	const used = new Set(lines.map((line) => line.split(" ", 2).join(" ")));
	return crates.filter(({ name, version, source }) => source && used.has(`${name} v${version}`));
}

/** The licences that we take of those that a crate offers. @param {Crate} crate */
function chosenLicences({ name, license }) {
	return (license ?? "").split(" AND ").map((choice) => {
		const offered = choice.replace(/[()]/g, "").split(/ OR | ?\/ ?/);
		const taken = Object.keys(LICENCES).find((known) => offered.includes(known));
		if (!taken) throw new Error(`${name} is under "${license}", which ${__filename} does not know`);
		return taken;
	});
}

/** @param {Crate} crate @returns {Notice[]} */
function noticesOf(crate) {
	const folder = path.dirname(crate.manifest_path);
	// A crate that links a C library keeps that library's licence in a folder.
	const names = fs.readdirSync(folder, { recursive: Boolean(crate.links), encoding: "utf8" }).sort();
	const files = names.map((name) => path.join(folder, name)).filter((file) => fs.statSync(file).isFile());
	/** @param {RegExp} pattern */
	const texts = (pattern) => files.filter((file) => pattern.test(path.basename(file))).map(read);
	const licences = chosenLicences(crate).flatMap((licence) => {
		const found = texts(/^(licen[cs]e|copying)/i).filter((text) => LICENCES[licence].test(text));
		if (found.length === 0) return [{ owner: crate.name, licence, copyrights: [] }];
		return found.map((text) => split(crate.name, licence, text));
	});
	const further = texts(/^notice/i).map((text) => ({ owner: crate.name, licence: "NOTICE", text, copyrights: [] }));
	return [...licences, ...further];
}

/**
 * Parts a licence's file into its terms, which crates share, and its copyright lines.
 * @param {string} owner @param {string} licence @param {string} file @returns {Notice}
 */
function split(owner, licence, file) {
	if (licence.startsWith("Apache")) {
		// The appendix only says how to apply the licence.
		const text = file.replace(/(?<=END OF TERMS AND CONDITIONS)[^]*?(?=-+ LLVM Exceptions|$)/, "\n\n");
		return { owner, licence, text: text.replace("https:", "http:"), copyrights: [] };
	}
	if (licence !== "MIT") return { owner, licence, text: file, copyrights: [] };
	const start = file.search(LICENCES.MIT);
	const copyrights = (file.slice(0, start).match(COPYRIGHT) ?? []).map((line) => line.trim());
	return { owner, licence, text: file.slice(start), copyrights };
}

/** @returns {Notice[]} */
function standardNotices() {
	const libraries = fs.readdirSync(output("rustc", "--print", "target-libdir").trim());
	const names = libraries.flatMap((file) => /^lib(.*)-\w+\.rlib$/.exec(file)?.[1] ?? []);
	const unknown = names.filter((name) => !(name in STANDARD_LIBRARY) && !OTHER_LIBRARIES.test(name));
	if (unknown.length > 0) throw new Error(`Rust now comes with ${unknown}: add that to ${__filename}`);
	const parts = Object.entries(STANDARD_LIBRARY).map(([name, holders]) => ({
		owner: name === "std" ? "Rust's standard library" : `${name} (in that library)`,
		licence: "MIT",
		copyrights: [`Copyright (c) ${holders}`],
	}));
	return [...parts, { owner: "Rust's standard library", licence: "Unicode-3.0", copyrights: [] }];
}

/** Each text once, under all who use it. @param {Notice[]} notices */
function print(notices) {
	/** @type {Map<string, { licence: string, text: string, owners: Map<string, Set<string>> }>} */
	const groups = new Map();
	for (const { owner, licence, text: own, copyrights } of notices) {
		// One that comes without its text gets another's.
		const text = own ?? notices.find((other) => other.licence === licence && other.text)?.text;
		if (!text) throw new Error(`${owner} comes without the text of ${licence}`);
		const words = text.replace(/\W+/g, "").toLowerCase();
		const group = groups.get(words) ?? { licence, text, owners: new Map() };
		groups.set(words, group);
		group.owners.set(owner, new Set([...(group.owners.get(owner) ?? []), ...copyrights]));
	}
	const sections = [...groups.values()].map(({ licence, text, owners }) => {
		const lines = [...owners].map(([owner, copyrights]) => [owner, ...copyrights].join("\n  "));
		const terms = text.replace(/^[ \t]+|[ \t]+$/gm, "").trim();
		return `\n${"=".repeat(80)}\n${licence}, for:\n\n${lines.join("\n")}\n\n${terms}\n`;
	});
	return `This program contains the work of others, under these licences.\n${sections.join("")}`;
}

const cFolder = path.join(ROOT, "runtime/licenses/c");
const cRuntimes = fs
	.readdirSync(cFolder)
	.sort()
	.map((name) => read(path.join(cFolder, name)));
for (const product of PRODUCTS) {
	const notices = [...standardNotices(), ...cratesIn(product).flatMap(noticesOf)];
	const text = print(notices) + (product.c ? cRuntimes.join("") : "");
	if (product.targets === WEB && /--!?>/.test(text)) throw new Error("a notice would end the page's comment");
	const file = path.join(ROOT, product.file);
	if (read(file) === text) continue;
	if (process.argv.includes("--check")) {
		console.error(`${product.file} is out of date: run \`node .ci/js/licenses.js\``);
		process.exitCode = 1;
	} else {
		fs.writeFileSync(file, text);
	}
}
