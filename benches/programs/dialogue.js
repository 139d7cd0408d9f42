const { say, flush } = require("./support/transcript.js");

/**
 * @param {number} question
 * @param {number} hour
 * @param {string} witness
 * @param {number} pages
 */
function ask(question, hour, witness, pages) {
  say(`Prosecutor: Question ${question}: where were you at ${hour} o'clock, ${witness}?\n`);
  say(`${witness}: At home. I have said so ${question} times.\n`);
  say("Judge: The witness will answer the question.\n");
  say(`(That makes ${pages} pages of notes.)\n`);
}

let pages = 0;
for (let question = 0; question < 2000000; question++) {
  const hour = (question % 12) + 1;
  pages += 3;
  ask(question, hour, hour > 6 ? "Ms Okafor" : "Mr Lindqvist", pages);
}
flush();
