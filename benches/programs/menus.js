const { say, choose, flush } = require("./support/transcript.js");

const LOBBY = ["The archive", "The canteen", "Wait here"];
const ARCHIVE = ["Read one", "Ask for coins", "Leave"];
let files = 0;
let coins = 0;

function archive() {
  for (;;) {
    say(`Archivist: You have read ${files} files.\n`);
    const choice = choose("Choose", ARCHIVE);
    if (choice === 2) coins += 2;
    if (choice !== 1) return;
    files++;
  }
}

function canteen() {
  if (coins > 0) {
    coins--;
    say(`Cook: One tea. You have ${coins} coins left.\n`);
  } else {
    say("Cook: No coins, no tea.\n");
  }
}

for (let visits = 1; visits < 700000; visits++) {
  say(`Bailiff: Visit ${visits}. Where to?\n`);
  const choice = choose("Choose", LOBBY);
  if (choice === 1) archive();
  else if (choice === 2) canteen();
}
say("The court closes.\n");
flush();
