// Puts the page together, and takes it from the title screen to the end of a game.

import { openBacklog } from "./controls/backlog.js";
import { endPanel, titleScenery, titleScreen } from "./controls/covers.js";
import { listenToKeys } from "./controls/keys.js";
import { keepFitted } from "./controls/layout.js";
import { Prompts } from "./controls/prompts.js";
import { openRecord } from "./controls/record.js";
import { AUTOMATIC, EARLIER, openSaves } from "./controls/saves.js";
import { openSettings } from "./controls/settings.js";
import { Toolbar } from "./controls/toolbar.js";
import { Watch } from "./controls/watch.js";
import { button, div, element, fill } from "./dom.js";
import { icon } from "./icons.js";
import { openGame } from "./language.js";
import { Gallery } from "./media/gallery.js";
import { Director } from "./play/director.js";
import { FlashLimit } from "./play/flash-limit.js";
import { Pacer } from "./play/pacer.js";
import { ReadText, Settings } from "./play/settings.js";
import { Catalog } from "./scene/catalog.js";
import { Speaker } from "./sound/speaker.js";
import { Screen } from "./view/screen.js";
import { words } from "./words.js";

/** @import { Messages } from "./controls/messages.js" */
/** @import { Engine } from "./engine.js" */
/** @import { Parts, State } from "./play/director.js" */
/** @import { EndEvent, ErrorEvent, Game, Restart } from "./protocol.js" */

export class App {
	#heading = element("h1", "spoken");
	#cover = div();
	#theatre = div("theatre");
	#proceedButton = button({ class: "proceed", "aria-label": words.proceed }, () => this.#proceed(), icon("next"));
	#started = false;
	#game;
	/** @type {Parts} */
	#parts;
	#director;
	#prompts;
	#toolbar;
	#watch;
	#fit;

	/** @param {Engine} engine @param {Messages} messages @param {Game} game */
	constructor(engine, messages, game) {
		const onBroken = messages.reportFile.bind(messages);
		const settings = new Settings(engine);
		const gallery = new Gallery(engine, game, onBroken);
		const screen = new Screen(gallery, game.screen);
		const speaker = new Speaker(engine, settings, onBroken);
		const pacer = new Pacer();
		const prompts = (this.#prompts = new Prompts(screen, speaker));
		this.#game = game;
		this.#parts = {
			...{ engine, messages, settings, gallery, screen, speaker, pacer },
			readText: new ReadText(engine),
			flashLimit: new FlashLimit(),
			setState: (state) => this.#setState(state),
			ask: (prompt, scene) => prompts.ask(prompt, scene),
			finish: (end, error) => this.#finish(end, error),
			onShown: (event, last) => this.#watch?.show(event, last, this.#director.scene),
		};
		this.#director = new Director(this.#parts, new Catalog(game.assets));
		const load = (/** @type {string} */ save) => this.#restart({ command: "load", save });
		this.#watch = game.watch ? new Watch(screen, () => this.#director.scene, load) : null;
		this.#toolbar = this.#makeToolbar();

		const { deck, overlay, tray } = prompts;
		screen.element.append(overlay);
		fill(this.#theatre, this.#heading, screen.element, this.#proceedButton, deck, tray, this.#toolbar.element);
		const main = element("main", {}, screen.glow, this.#theatre, this.#cover, messages.log, this.#watch?.findings);
		document.body.prepend(main, this.#watch?.panel ?? "");
		this.#fit = keepFitted(this.#theatre, () => screen.frame.size);

		screen.element.addEventListener("click", () => this.#proceed());
		listenToKeys({ prompts, toolbar: this.#toolbar, speaker, proceed: () => this.#proceed() });
		for (const gesture of ["click", "keydown"]) document.addEventListener(gesture, () => speaker.wake(), true);
		settings.onChange(() => document.body.classList.toggle("calm", settings.values.calm));
	}

	async open() {
		const { engine, settings, readText } = this.#parts;
		this.#setState("title");
		this.#theatre.inert = true;
		this.#watch?.follow(engine, () => this.#rebuilt());
		const [automatic] = await Promise.all([this.#automaticSave(), settings.load(), readText.load()]);
		const { resume } = this.#game;
		const save = resume ? null : automatic;
		this.#showCover(resume ? words.resumes : null, [
			save !== null && [words.proceed, () => this.#restart({ command: "load", save })],
			[words.start, () => (resume ? this.#restart({ command: "resume" }) : this.#newGame())],
			resume && [words.newGame, () => this.#newGame()],
			[words.load, () => this.#openSaves()],
			[words.settings, () => openSettings(this.#parts, this.#game, () => this.#quit())],
		]);
	}

	/** @param {string | null} remark @param {Parameters<typeof titleScreen>[3]} entries */
	#showCover(remark, entries) {
		this.#theatre.inert = true;
		const scenery = titleScenery(this.#game, this.#parts.gallery);
		fill(this.#cover, titleScreen(this.#showTitle(), scenery, remark, entries));
		this.#cover.querySelector("button")?.focus();
	}

	#showTitle() {
		return (document.title = this.#heading.textContent = this.#game.title ?? words.untitled);
	}

	#makeToolbar() {
		const { pacer, messages } = this.#parts;
		/** @param {"auto" | "skip"} mode */
		const toggle = (mode) => () => (pacer.mode = pacer.mode === mode ? "manual" : mode);
		const toolbar = new Toolbar({
			record: () => openRecord(this.#parts, this.#director.scene),
			backlog: () => openBacklog(pacer, this.#director.backlog),
			undo: () => this.#restart({ command: "undo" }),
			auto: toggle("auto"),
			skip: toggle("skip"),
			saves: () => this.#openSaves(),
			settings: () => openSettings(this.#parts, this.#game, () => this.#quit()),
			fullScreen: () =>
				(document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()).catch(
					(error) => messages.show(error.message),
				),
		});
		pacer.onMode = () => {
			for (const mode of /** @type {const} */ (["auto", "skip"]))
				toolbar.buttons[mode].ariaPressed = `${pacer.mode === mode}`;
			// A screen reader would still be reading skipped lines minutes later.
			messages.log.ariaLive = pacer.skipping ? "off" : "polite";
		};
		pacer.onMode();
		return toolbar;
	}

	/** @param {State} state */
	#setState(state) {
		document.body.dataset.state = state;
		this.#toolbar.buttons.undo.disabled = this.#director.answers === 0;
		const asks = state === "prompt" || state === "end";
		this.#proceedButton.hidden = asks;
		if (!asks) this.#prompts.clear();
		if (!asks && document.activeElement === document.body) this.#proceedButton.focus({ preventScroll: true });
	}

	#proceed() {
		const { pacer } = this.#parts;
		if (pacer.skipping) pacer.mode = "manual";
		else if (this.#prompts.options.length) this.#prompts.option("next")?.click();
		else pacer.press();
	}

	/** Gives the reason if the game refuses. @param {Restart} command */
	async #tryRestart(command, atOnce = false) {
		const { languages, locale } = this.#game;
		if (languages.length) await this.#parts.engine.play({ command: "locale", locale: locale ?? "" });
		const refusal = await this.#director.restart(command, atOnce);
		if (refusal !== null) return refusal;
		this.#started = true;
		this.#theatre.inert = false;
		fill(this.#cover);
		return null;
	}

	/** @param {Restart} command */
	async #restart(command, atOnce = false) {
		const refusal = await this.#tryRestart(command, atOnce);
		if (refusal !== null) this.#parts.messages.show(refusal);
	}

	#automaticSave() {
		const { engine } = this.#parts;
		const name = `${AUTOMATIC}.save`;
		const listed = engine.entries().then((entries) => entries.some((entry) => entry.name === name));
		return listed.then((exists) => (exists ? engine.get(name) : null)).catch(() => null);
	}

	async #newGame() {
		const save = await this.#automaticSave();
		if (save !== null) await this.#parts.engine.put(`${EARLIER}.save`, save).catch(() => {});
		await this.#restart({ command: "new" });
	}

	#openSaves() {
		return openSaves(this.#parts, {
			title: document.title,
			scene: this.#started ? this.#director.scene : null,
			load: (save) => this.#tryRestart({ command: "load", save }),
		});
	}

	/** @param {EndEvent} end @param {ErrorEvent | null} error */
	#finish(end, error) {
		const canUndo = end.reason !== "finished" && this.#director.answers > 0;
		const panel = endPanel(end, error, [
			canUndo && [words.takeBack, () => this.#restart({ command: "undo" })],
			[words.load, () => this.#openSaves()],
			[words.again, () => this.#newGame()],
			[words.quit, () => this.#quit()],
		]);
		this.#prompts.present(panel);
	}

	async #quit() {
		const { engine, pacer, readText, speaker } = this.#parts;
		pacer.cancel();
		speaker.close();
		this.#setState("title");
		await readText.store();
		await engine.quit();
		this.#showCover(words.closed, []);
	}

	async #rebuilt() {
		const { engine, gallery, speaker, messages, screen } = this.#parts;
		const game = (this.#game = await openGame(engine));
		gallery.setGame(game);
		speaker.forgetFiles();
		messages.forgetFiles();
		screen.frame.size = game.screen;
		this.#fit();
		this.#showTitle();
		this.#director.catalog = new Catalog(game.assets);
		if (this.#started) await this.#restart({ command: "resume" }, true);
	}
}
