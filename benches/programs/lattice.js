function main() {
  let inside = 0;
  for (let x = 0; x < 600; x++) {
    for (let y = 0; y < 600; y++) {
      for (let z = 0; z < 600; z++) if (x * x + y * y + z * z < 360000) inside++;
    }
  }

  let perimeters = 0;
  for (let c = 0; c < 1000; c++) {
    for (let b = 0; b < c; b++) {
      for (let a = 1; a < b; a++) if (a * a + b * b === c * c) perimeters += a + b + c;
    }
  }
  console.log(`${inside} points inside, and the perimeters add up to ${perimeters}`);
}

main();
