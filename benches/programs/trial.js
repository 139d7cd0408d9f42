const { say, choose, flush } = require("./support/transcript.js");

const ACTIONS = ["Next", "Back", "Press", "Present"];
const RECORD = ["Lantern", "Timetable", "Cancel"];
const STATEMENTS = [
  { title: "Statement 1", text: "Pilot: I left at dawn.\n", pressed: "Pilot: It was barely light.\n", proof: 0 },
  { title: "Statement 2", text: "Pilot: I took the ferry.\n", pressed: "Pilot: As I always do.\n", proof: 2 },
  { title: "Statement 3", text: "Pilot: I saw nobody.\n", pressed: "Pilot: Not a soul.\n", proof: 0 },
];
let misses = 0;

/** @param {number} day */
function crossExamine(day) {
  for (let at = 0; ; ) {
    const statement = STATEMENTS[at];
    say(statement.text);
    let action, item;
    do {
      action = choose(statement.title, ACTIONS);
      item = action === 4 ? choose("Present", RECORD) : 0;
    } while (item === RECORD.length);
    if (item && item === statement.proof) {
      say(`Defense: The ferry did not sail on day ${day}!\n`);
      return;
    } else if (item) {
      say(`Judge: That is mistake number ${++misses}.\n`);
    } else if (action === 2) {
      at = Math.max(at - 1, 0);
    } else {
      if (action === 3) say(statement.pressed);
      at = (at + 1) % STATEMENTS.length;
      if (at === 0) say("Aide: Something is off.\n");
    }
  }
}

say("[Evidence added: Lantern]\n[Evidence added: Timetable]\n");
for (let day = 0; day < 120000; day++) crossExamine(day);
flush();
