function main() {
  const jurors = Int32Array.from({ length: 24 }, (_, seat) => seat * 40);
  let seed = 9;
  let heard = 0;
  for (let turn = 0; turn < 30000000; turn++) {
    seed = (seed * 75 + 74) % 65537;
    const seat = (seed / 2731) | 0;
    const doubt = ((jurors[seat] + jurors[seed % 24] + seat) / 3) | 0;
    jurors[seat] = doubt;
    heard += doubt;
  }
  console.log(`${heard} doubts heard, and the foreman has ${jurors[0]}`);
}

main();
