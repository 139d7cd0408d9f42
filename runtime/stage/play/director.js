// Takes the game's events at the player's pace, and sends back the answers.

import { Interrupted } from "../engine.js";
import { fold } from "../scene/fold.js";
import { emptyScene, picturesOf } from "../scene/state.js";
import { POPUP_TIME } from "../view/popup.js";
import { preTime } from "../view/sprite.js";
import { phrases, words } from "../words.js";
import { beatAt, hidesUnread, isCut, waitAfter } from "./beats.js";
import { cue } from "./cues.js";
import { LookAhead } from "./look-ahead.js";
import { narrate } from "./narration.js";
import { Cancelled } from "./pacer.js";
import { Typist } from "./typist.js";

/** @import { Choice, Command, EndEvent, ErrorEvent, GameEvent, PromptEvent, Restart } from "../protocol.js" */
/** @import { Catalog } from "../scene/catalog.js" */
/** @import { Scene } from "../scene/state.js" */
/** @import { Step } from "./beats.js" */

/**
 * @typedef {"title" | "busy" | "speaking" | "lingering" | "waiting" | "prompt" | "end"} State
 * @typedef {object} Parts
 * @property {import("../engine.js").Engine} engine
 * @property {import("../media/gallery.js").Gallery} gallery
 * @property {import("../view/screen.js").Screen} screen
 * @property {import("../sound/speaker.js").Speaker} speaker
 * @property {import("../controls/messages.js").Messages} messages
 * @property {import("./pacer.js").Pacer} pacer
 * @property {import("./settings.js").Settings} settings
 * @property {import("./settings.js").ReadText} readText
 * @property {import("./flash-limit.js").FlashLimit} flashLimit
 * @property {(state: State) => void} setState
 * @property {(prompt: PromptEvent, scene: Scene) => Promise<Choice & {waited: number}>} ask
 * @property {(end: EndEvent, error: ErrorEvent | null) => void} finish
 * @property {(event: GameEvent, last: GameEvent) => void} onShown Also gets the event that the game has run ahead to.
 */

const BACKLOG_LENGTH = 1000;

export class Director {
	/** The latest speech, notices and answers. @type {GameEvent[]} */
	backlog = [];
	answers = 0;
	/** @type {GameEvent[]} */
	#events = [];
	#at = 0;
	#linesRead = 0;
	#replaying = false;
	/** The next speech appears whole, as it should after a rebuild. */
	#atOnce = false;
	/** @type {ErrorEvent | null} */
	#error = null;
	/** @type {Promise<unknown>} */
	#restarts = Promise.resolve();
	#parts;
	#typist;
	#lookAhead;

	/** @param {Parts} parts @param {Catalog} catalog */
	constructor(parts, catalog) {
		this.#parts = parts;
		this.#typist = new Typist(parts);
		this.#lookAhead = new LookAhead(parts.gallery, parts.speaker);
		/** Takes effect at the next restart. */
		this.catalog = catalog;
		this.scene = emptyScene(catalog);
	}

	/** Gives the reason if the game refuses, and then play goes on as it was. @param {Restart} command */
	restart(command, atOnce = false) {
		const { pacer } = this.#parts;
		const unpause = pacer.pause();
		const done = this.#restarts.then(async () => {
			const { events, refused } = await this.#send(command);
			if (!events) return refused ?? "";
			pacer.cancel();
			if (pacer.skipping) pacer.mode = "manual";
			this.#parts.setState("busy");
			this.#atOnce = atOnce;
			this.#run(events);
			return null;
		});
		this.#restarts = done;
		return done.finally(unpause);
	}

	/** A command that may have been lost is not repeated: the game says where it stands. @param {Command} command */
	async #send(command) {
		for (;;) {
			try {
				return await this.#parts.engine.play(command);
			} catch (error) {
				if (!(error instanceof Interrupted)) throw error;
				if (command.command !== "new" && command.command !== "load") command = { command: "resume" };
			}
		}
	}

	/** @param {GameEvent[]} events */
	async #run(events) {
		[this.#events, this.#at] = [events, 0];
		try {
			while (this.#at < this.#events.length) {
				if (this.#replaying || this.#events[this.#at].event === "start") await this.#replay();
				else await this.#playBeat();
			}
		} catch (error) {
			if (!(error instanceof Cancelled)) this.#parts.messages.show(phrases.failed(`${error}`));
		}
	}

	/** Folds events with nothing drawn, and then shows the result. */
	async #replay() {
		const { gallery, screen, speaker, pacer, readText } = this.#parts;
		this.#replaying = true;
		for (;;) {
			const event = this.#events[this.#at];
			if (event?.event === "more") return this.#continueWith({ command: "more" });
			if (!event || event.event === "prompt" || event.event === "end") break;
			this.#at++;
			if (event.event === "live") break;
			this.#note(event);
			if (event.event === "speech") readText.mark(event);
			this.scene = fold(this.scene, event, this.#events[this.#at]);
		}
		this.#replaying = false;
		this.#typist = new Typist(this.#parts);
		const { animation, popup } = this.scene;
		const begun = [popup, animation?.playing && animation.picture];
		const pictures = picturesOf(this.scene);
		await pacer.until(Promise.all(pictures.map((picture) => gallery.load(picture, begun.includes(picture)))));
		screen.draw(this.scene, "replayed");
		speaker.follow(this.scene, true);
		const { speech, box } = this.scene;
		// A prompt makes sense only with the line before it.
		if (speech && box.shown && this.#events[this.#at]?.event === "prompt") {
			const text = [...speech.kept, ...speech.segments].map((segment) => segment.text).join("");
			this.#parts.messages.announce(speech.speaker ? phrases.said(speech.speaker, text) : text, "speech");
		}
	}

	async #playBeat() {
		const { gallery, screen, speaker, pacer, flashLimit, messages, readText, settings } = this.#parts;
		const steps = beatAt(this.scene, this.#events, this.#at);
		const last = steps[steps.length - 1];
		const loading = Promise.all(picturesOf(last.after).map((picture) => gallery.load(picture)));
		if (hidesUnread(steps[0], this.#events, this.#at)) await this.#typist.linger();
		this.#parts.setState("busy");
		await pacer.until(loading);
		if (isCut(this.scene, last.after)) {
			await pacer.hold(flashLimit.delay(1, performance.now()));
			flashLimit.count(performance.now());
		}
		const isNew = last.event.event === "speech" && !readText.mark(last.event);
		if (isNew && pacer.skipping && !settings.values.skipUnread) {
			pacer.mode = "manual";
			messages.show(words.unread, "hint");
		}
		for (const step of steps) {
			this.#at++;
			this.#note(step.event);
			this.scene = step.after;
			screen.draw(step.after, pacer.skipping ? "skipped" : "live");
			speaker.follow(step.after, step.event.event === "chapter");
			cue(step, this.#parts);
			const narration = narrate(step);
			if (narration !== null) messages.announce(narration, step.event.event);
		}
		this.#parts.onShown(last.event, this.#events[this.#events.length - 1]);
		this.#lookAhead.from(this.scene, this.#events, this.#at);
		await this.#waitFor(last);
	}

	/** Keeps what is not part of the scene. @param {GameEvent} event */
	#note(event) {
		if (event.event === "start") {
			[this.backlog, this.answers, this.#linesRead, this.#error] = [[], 0, 0, null];
			this.scene = emptyScene(this.catalog);
		} else if (event.event === "answer") {
			this.answers++;
			this.#linesRead = 0;
		} else if (event.event === "speech") this.#linesRead++;
		else if (event.event === "warning") this.#parts.messages.show(event.message);
		else if (event.event === "error") this.#error = event;

		if (!["speech", "notice", "answer"].includes(event.event)) return;
		if (this.backlog.push(event) >= 2 * BACKLOG_LENGTH) this.backlog = this.backlog.slice(-BACKLOG_LENGTH);
	}

	/** @param {Step} step */
	async #waitFor(step) {
		const { engine, gallery, speaker, pacer } = this.#parts;
		const { event, after } = step;
		const atOnce = this.#atOnce;
		this.#atOnce = false;
		if (pacer.skipping && (event.event === "prompt" || event.event === "end")) pacer.mode = "manual";
		switch (event.event) {
			case "speech":
				engine.read(this.#linesRead);
				return after.speech && this.#typist.speak(after.speech, atOnce);
			case "break":
				return this.#typist.proceed();
			case "pause":
				return pacer.wait(event.duration);
			case "skip":
				return void (this.#replaying = true);
			case "more":
				return this.#continueWith({ command: "more" });
			case "prompt": {
				this.#parts.setState("prompt");
				const choice = await pacer.until(this.#parts.ask(event, after));
				this.#parts.setState("busy");
				return this.#continueWith({ command: "answer", turn: event.turn, ...choice });
			}
			case "end":
				this.#parts.setState("end");
				return this.#parts.finish(event, this.#error);
		}
		const { time, popup, sound, pre } = waitAfter(step);
		if (popup) return pacer.wait(gallery.get(popup)?.duration || POPUP_TIME);
		if (pre) return pacer.wait(preTime(gallery.get(pre)));
		if (sound) return pacer.wait(await pacer.until(speaker.duration(sound)));
		return time > 0 ? pacer.wait(time) : pacer.hold(1);
	}

	/** @param {Command} command */
	async #continueWith(command) {
		const { pacer, messages } = this.#parts;
		let reply = await pacer.until(this.#send(command));
		if (!reply.events) {
			// Another tab has played on. Join it.
			messages.show(reply.refused ?? "");
			reply = await pacer.until(this.#send({ command: "resume" }));
		}
		[this.#events, this.#at] = [reply.events ?? [], 0];
	}
}
