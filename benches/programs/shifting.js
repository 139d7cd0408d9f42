/** @typedef {number | boolean | string | null} Note */

/**
 * @param {Note} value
 * @returns {Note}
 */
function plusOne(value) {
  if (typeof value === "number") return value + 1;
  if (typeof value === "string") return value + 1;
  if (typeof value === "boolean") return value ? 2 : 1;
  return null;
}

function main() {
  let seed = 11;
  let blank = 0;
  let agreed = 0;
  let sevens = 0;
  /** @type {Note} */
  let note = 0;
  for (let turn = 0; turn < 25000000; turn++) {
    seed = (seed * 75 + 74) % 65537;
    if (seed < 20000) note = (seed / 2000) | 0;
    else if (seed < 26000) note = seed < 23000;
    else if (seed < 32000) note = "page ";
    else if (seed < 35000) note = null;
    else note = plusOne(note);

    if (note === null) blank++;
    else if (note === true) agreed++;
    else if (note === 7) sevens++;
  }
  console.log(`${blank} blank, ${agreed} agreed, ${sevens} sevens`);
}

main();
