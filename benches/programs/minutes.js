const { say, flush } = require("./support/transcript.js");

function main() {
  let minutes = "";
  for (let line = 0; line < 6000000; line++) {
    if (line % 3 === 0) minutes += `Q${line}? `;
    else if (line % 50 === 0) minutes += "(stricken) ";
    else minutes += "No. ";
  }
  say(`Clerk: ${minutes.replaceAll("(stricken) ", "")}\n`);
  flush();
}

main();
