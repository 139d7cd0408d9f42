function main() {
  let factors = 0;
  let largest = 0;
  for (let offset = 0; offset < 15000; offset++) {
    let rest = 900000000 + offset;
    for (let divisor = 2; divisor * divisor <= rest; ) {
      if (rest % divisor === 0) {
        rest = (rest / divisor) | 0;
        factors++;
      } else {
        divisor++;
      }
    }
    if (rest > largest) largest = rest;
  }
  console.log(`${factors} small factors, and the largest prime is ${largest}`);
}

main();
