function main() {
  let seed = 13;
  let slate = "";
  let balance = 0;
  let streaks = 0;
  let wiped = 0;
  for (let count = 0; count < 20000000; count++) {
    seed = (seed * 75 + 74) % 65537;
    balance = (balance * 3 + seed) >> 2;
    slate += count % 5 === 0 ? "/" : balance > 32000 ? "G" : "n";
    if (slate.endsWith("GGG")) streaks++;
    if (slate.length > 24) slate = `No. ${++wiped}: `;
  }
  console.log(`${streaks} streaks, and the slate reads ${slate}`);
}

main();
