function main() {
  let seed = 2024;
  let x = 0;
  let y = 0;
  let bumps = 0;
  let homecomings = 0;
  for (let step = 0; step < 40000000; step++) {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    if (seed < -1000000000) x--;
    else if (seed < 0) y--;
    else if (seed < 1000000000) y++;
    else x++;

    if (x * x + y * y > 2500) {
      x = (x / 2) | 0;
      y = (y / 2) | 0;
      bumps++;
    } else if (x === 0 && y === 0) {
      homecomings++;
    }
  }
  console.log(`At ${x},${y} after ${bumps} bumps and ${homecomings} homecomings`);
}

main();
