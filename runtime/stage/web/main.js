// The stage, with the game inside the page.

/** @import { Setup } from "./engine.js" */

import { App } from "../app.js";
import { Messages } from "../controls/messages.js";
import { openGame } from "../language.js";
import { PageEngine } from "./engine.js";
import { Machine } from "./machine.js";

/**
 * @param {Setup} setup @param {ArrayBuffer} engine @param {ArrayBuffer} program
 * @param {(file: number) => Blob} embedded
 */
export async function start(setup, engine, program, embedded) {
	const messages = new Messages();
	document.body.append(messages.element);
	const machine = await Machine.open(engine, program);
	const pageEngine = new PageEngine(setup, machine, embedded, (message) => messages.show(message));
	await new App(pageEngine, messages, await openGame(pageEngine)).open();
}
