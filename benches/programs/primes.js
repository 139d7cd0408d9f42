function main() {
  let primes = 0;
  for (let n = 2; n < 1200000; n++) {
    let prime = true;
    for (let divisor = 2; prime && divisor * divisor <= n; divisor++) {
      if (n % divisor === 0) prime = false;
    }
    if (prime) primes++;
  }

  let coprime = 0;
  for (let i = 1; i <= 2000; i++) {
    for (let j = 1; j <= 2000; j++) {
      let a = i;
      let b = j;
      while (b !== 0) {
        const rest = a % b;
        a = b;
        b = rest;
      }
      if (a === 1) coprime++;
    }
  }
  console.log(`${primes} primes, ${coprime} coprime pairs`);
}

main();
