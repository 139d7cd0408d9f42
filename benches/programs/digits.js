function main() {
  let palindromes = 0;
  let lucky = 0;
  for (let number = 0; number < 25000000; number++) {
    let reversed = 0;
    let sum = 0;
    for (let rest = number; rest > 0; rest = (rest / 10) | 0) {
      const digit = rest % 10;
      reversed = reversed * 10 + digit;
      sum += digit;
    }
    if (reversed === number) palindromes++;
    if (sum % 7 === 0) lucky++;
  }
  console.log(`${palindromes} palindromes, ${lucky} lucky numbers`);
}

main();
