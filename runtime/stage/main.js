import { App } from "./app.js";
import { Messages } from "./controls/messages.js";
import { LoopbackEngine } from "./engine.js";
import { openGame } from "./language.js";
import { words } from "./words.js";

const messages = new Messages();
document.body.append(messages.element);
const engine = new LoopbackEngine((connected) =>
	connected ? messages.hide(words.lost) : messages.show(words.lost, "lasting"),
);
await new App(engine, messages, await openGame(engine)).open();
