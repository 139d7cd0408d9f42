function main() {
  let found = 0;
  for (let base = 2; base < 37; base++) {
    for (let number = 1; number <= 400000; number++) {
      let sum = 0;
      for (let rest = number; rest > 0; rest = (rest / base) | 0) sum += rest % base;
      if (number % sum === 0) found++;
    }
  }
  console.log(`${found} found`);
}

main();
