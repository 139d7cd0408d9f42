// Buffered output and prompts for the JavaScript twins.
const fs = require("node:fs");

let pending = "";
/** @type {string[] | undefined} */
let answers;
let answered = 0;

function flush() {
  fs.writeFileSync(1, pending);
  pending = "";
}

/** @param {string} text */
function say(text) {
  pending += text;
  if (pending.length > 65536) flush();
}

/**
 * @param {string} title
 * @param {string[]} labels
 * @returns {number} the choice, from 1
 */
function choose(title, labels) {
  say(`? ${title}\n`);
  for (let index = 0; index < labels.length; index++) say(`  ${index + 1}) ${labels[index]}\n`);
  answers ??= fs.readFileSync(0, "utf8").split("\n");
  const choice = Number(answers[answered++]);
  if (!labels[choice - 1]) throw new Error("not an option");
  say(`> ${labels[choice - 1]}\n`);
  return choice;
}

module.exports = { say, choose, flush };
