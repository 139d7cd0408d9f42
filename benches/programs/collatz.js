function main() {
  let stepsInAll = 0;
  for (let round = 0; round < 20; round++) {
    const limit = round * 1000 + 80000;
    let best = 0;
    let bestStart = 0;
    for (let start = 1; start < limit; start++) {
      let n = start;
      let steps = 0;
      while (n !== 1) {
        n = n % 2 === 0 ? (n / 2) | 0 : (n * 3 + 1) | 0;
        steps++;
      }
      if (steps > best) {
        best = steps;
        bestStart = start;
      }
      stepsInAll += steps;
    }
    console.log(`Below ${limit}: ${bestStart} takes ${best} steps, ${stepsInAll} so far`);
  }
}

main();
