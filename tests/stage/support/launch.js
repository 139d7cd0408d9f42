// Starts real games and a real browser. AACSC names the compiler and CHROMIUM the browser.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { chromium } from "playwright-core";

export function aacsc() {
	if (!process.env.AACSC) throw new Error("AACSC is not set: run this through cargo");
	return process.env.AACSC;
}

export function launchBrowser() {
	const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
	return chromium.launch({ executablePath, args: ["--disable-gpu", "--mute-audio"] });
}

/** A temporary folder with a case in it, and a home of its own for what games store. */
export class Project {
	root = mkdtempSync(join(tmpdir(), "aacsc-stage-"));
	folder = join(this.root, "case");
	home = join(this.root, "home");
	#running = new Set();

	constructor(files = {}) {
		mkdirSync(this.home);
		this.write(files);
	}

	write(files) {
		for (const [name, contents] of Object.entries(files)) {
			mkdirSync(dirname(join(this.folder, name)), { recursive: true });
			writeFileSync(join(this.folder, name), contents);
		}
	}

	/** Gives the program's path. */
	build() {
		const program = join(this.root, "game");
		execFileSync(aacsc(), [this.folder, "-o", program], { stdio: "pipe" });
		return program;
	}

	/** The plain transcript for these answers, whatever the exit status. */
	transcript(answers, ...flags) {
		const options = { input: answers.map((answer) => `${answer}\n`).join(""), encoding: "utf8", stdio: "pipe" };
		try {
			return execFileSync(aacsc(), ["run", this.folder, "--plain", ...flags], options);
		} catch (error) {
			return error.stdout;
		}
	}

	/** Serves the case with `aacsc run`, or else that built program. */
	async serve({ program = "", flags = /** @type {string[]} */ ([]) } = {}) {
		const command = program ? [program] : [aacsc(), "run", this.folder];
		const homes = { HOME: this.home, XDG_DATA_HOME: this.home, XDG_STATE_HOME: this.home };
		const child = spawn(command[0], [...command.slice(1), "--browser", ...flags], {
			cwd: this.root,
			env: { ...process.env, ...homes, BROWSER: "true" },
			stdio: ["ignore", "ignore", "pipe"],
		});
		const exited = once(child, "exit");
		const kill = () => (child.kill("SIGKILL"), exited);
		this.#running.add(kill);
		let errors = "";
		const address = await new Promise((resolve, reject) => {
			child.stderr.on("data", (text) => {
				const found = /http:\/\/127\.0\.0\.1:\d+\/\S+\/(?=\s)/.exec((errors += text));
				if (found) resolve(found[0]);
			});
			child.on("close", () => reject(new Error(`the game ended without an address:\n${errors}`)));
		});
		return { address, exited, kill, pid: child.pid };
	}

	async remove() {
		await Promise.all([...this.#running].map((kill) => kill()));
		rmSync(this.root, { recursive: true });
	}
}
