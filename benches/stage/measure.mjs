// @ts-check
// The stage's figures, in a real browser. Prints "figure<TAB>value" for each measurement that its arguments name.

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { png, wav } from "../../tests/stage/support/files.js";
import { Project, aacsc, launchBrowser } from "../../tests/stage/support/launch.js";

/** @typedef {Awaited<ReturnType<typeof browser.newPage>>} Page */

const RUNS = Number(process.env.AACS_BENCH_RUNS ?? 3);
const browser = await launchBrowser();

/** @param {string} figure @param {number} value @param {string} unit */
const print = (figure, value, unit) => console.log(`${figure}\t${Math.round(value)} ${unit}`);

/** @param {(run: number) => Promise<number> | number} measure */
async function best(measure) {
	let least = Infinity;
	for (let run = 0; run < RUNS; run++) least = Math.min(least, await measure(run));
	return least;
}

/** @param {() => unknown} action */
function timed(action) {
	const start = performance.now();
	action();
	return performance.now() - start;
}

/** @param {string} address */
async function open(address) {
	const page = await browser.newPage({ viewport: { width: 1280, height: 776 } });
	await page.goto(address);
	await page.getByRole("button", { name: "Start" }).waitFor();
	return page;
}

/** @param {Page} page */
const start = (page) => page.getByRole("button", { name: "Start" }).dispatchEvent("click");

/**
 * From the start of an action until the frame after that in which such an element has appeared.
 * @param {Page} page @param {() => unknown} action @param {string} selector
 */
async function timeToShow(page, action, selector, text = "") {
	const watch = await page.evaluateHandle(
		([selector, text]) => ({
			shown: new Promise((resolve) => {
				const look = () =>
					document.querySelector(selector)?.textContent?.includes(text)
						? requestAnimationFrame(() => resolve(Date.now()))
						: requestAnimationFrame(look);
				look();
			}),
		}),
		[selector, text],
	);
	const before = Date.now();
	await action();
	return Number(await watch.evaluate(({ shown }) => shown)) - before;
}

/** Noise does not compress, so these are as slow to read and decode as pictures get. */
const noise = () => [0, 0, 0].map(() => Math.random() * 256);

/** @param {number} count @param {(at: number) => string} line */
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

/** @type {Record<string, (project: Project) => Promise<void>>} */
const MEASUREMENTS = {
	async assets(project) {
		const [picture, music] = [png(1920, 1080, noise), wav(400)];
		const count = Math.ceil(500e6 / (picture.length + music.length));
		for (let at = 0; at < count; at++) {
			// A different ending for each, so that no two files are alike.
			const own = (/** @type {Buffer} */ file) => Buffer.concat([file, Buffer.from(`${at}`)]);
			project.write({ [`Assets/Locations/${at}.png`]: own(picture), [`Assets/Music/${at}.wav`]: own(music) });
		}
		project.write({
			"Prelude.aacs": lines(count, (at) => `LL:["${at}"]; PM:["${at}"]; DT:["A"|"Room ${at}."]; Break;`),
		});

		const [copy, memory, program] = ["copy", "memory", "game"].map((name) => join(project.root, name));
		/** @param {string} output @param {() => unknown} make */
		const afresh = (output, make) => best(() => (rmSync(output, { recursive: true, force: true }), timed(make)));
		const copyAssets = () => execFileSync("cp", ["-r", "--reflink=never", join(project.folder, "Assets"), copy]);
		print("Copying 500 MB of assets with `cp`", await afresh(copy, copyAssets), "ms");
		rmSync(copy, { recursive: true });
		print("Building a game with them", await afresh(program, () => project.build()), "ms");
		execFileSync("time", ["--format=%M", "--output", memory, aacsc(), project.folder, "-o", program], {
			stdio: "pipe",
		});
		print("Peak memory of that build", Number(readFileSync(memory, "utf8")) * 1.024e-3, "MB");

		let peak = 0;
		const first = await best(async () => {
			const game = await project.serve({ program });
			const page = await open(game.address);
			const time = await timeToShow(page, () => start(page), "#stage .picture");
			await page.locator("[data-state=waiting]").waitFor();
			peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${game.pid}/status`, "utf8"))?.[1]));
			await page.close();
			await game.kill();
			return time;
		});
		print("From Start to its first picture", first, "ms");
		print("Peak memory of that game", peak * 1.024e-3, "MB");
	},

	async load(project) {
		project.write({
			"Prelude.aacs": `Frame:["Ask"]< Set #(n) = #(n) + 1; LL:["Court"]; LC:["Center"|0|0|"Wren"|"Calm"]; PM:["Trial"];
        DT:["Wren"|"Once more."]; Break; DT:["Judge"|"Round #(n)."]; Break; BC:["More"|-|-|-|"Ask"|-|-|-]; >;
        Set #(n) = 0; PlayFrame:["Ask"];`,
		});
		const save = join(project.root, "long.save");
		project.transcript(Array(5000).fill(1), "--record", save);
		const game = await project.serve({ program: project.build() });
		const time = await best(async () => {
			const page = await open(game.address);
			await page.getByRole("button", { name: "Load" }).click();
			const load = () => page.locator("input[type=file]").setInputFiles(save);
			return timeToShow(page, load, "#stage .picture, #stage .room").finally(() => page.close());
		});
		print("Loading a save of 5,000 answers", time, "ms");
	},

	async frames(project) {
		const text = "The quick brown fox jumps over the lazy dog. ".repeat(3);
		project.write({
			"Prelude.aacs": `LL:["Hall"]; LC:["Center"|300|60|"Wren"|"Calm"]; Break; PanCamera:[960|0|5000]; DT:["Wren"|"${text}"]; Break;`,
			"case.toml": "screen = [960, 540]",
			"Assets/Locations/Hall.png": png(1920, 540, noise),
			"Assets/Characters/Wren/Calm.png": png(360, 480, noise),
			"Assets/Characters/Wren/Calm.talk.png": png(360, 480, noise),
		});
		const program = project.build();
		const countDropped = () =>
			new Promise((resolve) => {
				const [frameTime, frames] = [1000 / 60, 300];
				let [last, drawn, dropped] = [0, 0, 0];
				/** @param {number} now */
				const count = (now) => {
					if (drawn++) dropped += Math.max(Math.round((now - last) / frameTime) - 1, 0);
					last = now;
					if (drawn + dropped < frames) requestAnimationFrame(count);
					else resolve(dropped);
				};
				requestAnimationFrame(count);
			});
		for (const [figure, moves] of Object.entries({ "with nothing moving": false, "during text and a pan": true })) {
			const dropped = await best(async () => {
				const game = await project.serve({ program });
				const page = await open(game.address);
				await start(page);
				await page.locator("[data-state=waiting]").waitFor();
				await page.waitForTimeout(1000);
				const counting = page.evaluate(countDropped);
				if (moves) await page.keyboard.press("Enter");
				return Number(await counting.finally(() => page.close().then(game.kill)));
			});
			print(`Frames dropped ${figure}`, dropped, "of 300");
		}
	},

	async watch(project) {
		const QUESTIONS = 250;
		/** @param {number} at */
		const scene = (
			at,
		) => `Frame:["Reply ${at}"]< Set #(asked) = ${at}; >;\n${lines(18, (line) => `DT:["A"|"Line ${line} of scene ${at}."]; Break;`)}
      BC:["Go on"|-|-|-|"Reply ${at}"|-|-|-];`;
		/** @param {string} last */
		const write = (last) => project.write({ "Prelude.aacs": `${lines(QUESTIONS, scene)}\nDT:["A"|"${last}"]; Break;` });
		write("Draft.");
		const save = join(project.root, "late.save");
		project.transcript(Array(QUESTIONS).fill(1), "--record", save);
		const page = await open((await project.serve({ flags: ["--watch", "--replay", save] })).address);
		await timeToShow(page, () => start(page), ".text", "Draft.");
		const time = await best(async (run) => {
			await page.waitForTimeout(1000);
			return timeToShow(page, () => write(`Edit ${run}.`), ".text", `Edit ${run}.`);
		});
		print("`--watch`: from saving a 5,000-line case to its last line shown again", time, "ms");
		await page.close();
	},

	async web(project) {
		const file = join(project.root, "game.html");
		const build = () => execFileSync(aacsc(), [project.folder, "-o", file], { stdio: "pipe" });
		project.write({ "Prelude.aacs": `DT:[-|"Hello."];` });
		print("An executable with no assets", readFileSync(project.build()).length / 1000, "KB");
		build();
		print("A web game with no assets", readFileSync(file).length / 1000, "KB");
		print("The same, compressed with gzip", gzipSync(readFileSync(file)).length / 1000, "KB");
		/** @param {number} at */
		const scene = (at) =>
			`Frame:[${at}]< LL:["Room ${at}"];\n${lines(23, (line) => `DT:["A"|"This is line ${line} of scene ${at}."]; Break;`)}
			Set #(n) = #(n) + 1; PlayFrame:[${at + 1}]; >;`;
		project.write({ "Prelude.aacs": `${lines(2000, scene)}\nFrame:[2000]< Break; >; Set #(n) = 0; PlayFrame:[0];` });
		print("Building a web game of 50,000 lines", await best(() => timed(build)), "ms");
		const title = await best(async () => {
			const page = await open(pathToFileURL(file).href);
			return page.evaluate(() => performance.now()).finally(() => page.close());
		});
		print("From opening it to its title screen", title, "ms");
	},
};

try {
	for (const name of process.argv.slice(2)) {
		const project = new Project();
		await MEASUREMENTS[name](project).finally(() => project.remove());
	}
} finally {
	await browser.close();
}
