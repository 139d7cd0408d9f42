/**
 * @param {number} a
 * @param {number} b
 * @returns {number}
 */
function commonDivisor(a, b) {
  while (b > 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

function main() {
  let total = 0;
  for (let i = 0; i < 2000; i++) {
    for (let j = 0; j < 2000; j++) total += commonDivisor(i * 7919 + 100003, j * 4099 + 17);
  }
  console.log(`The divisors add up to ${total}`);
}

main();
