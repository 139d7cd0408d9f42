function main() {
  let phase = 0;
  let total = 0;
  let sealed = 0;
  let missing = 0;
  for (let day = 0; day < 100000000; day++) {
    /** @type {number | string | boolean | null} */
    let exhibit = null;
    if (phase === 0) exhibit = (day / 1000000) | 0;
    else if (phase === 1) exhibit = "sealed";
    else if (phase === 2) exhibit = total > 5000;
    if (++phase === 4) phase = 0;

    if (exhibit === null) missing++;
    else if (exhibit === "sealed") sealed++;
    else if (typeof exhibit === "number") total += exhibit;
    else if (exhibit) total++;
  }
  console.log(`${total} in all, ${sealed} sealed, ${missing} missing`);
}

main();
