function main() {
  let a = 1;
  let b = 2;
  let c = 3;
  let total = 0;
  for (let round = 0; round < 1500000; round++) {
    for (let step = 0; step < 40; step++) {
      switch ((step * 7 + round) % 16) {
        case 0: a = a + b; break;
        case 1: b = b + 7; break;
        case 2: a = a + c + 3; break;
        case 3: c = (a / 4) | 0; break;
        case 4: b = b * 3; break;
        case 5: c = c + b; break;
        case 6: a = (a / 2) | 0; break;
        case 7: b = c + b; break;
        case 8: c = c * 5 + 1; break;
        case 9: a = b + c; break;
        case 10: b = (b / 3) | 0; break;
        case 11: c = c + 11; break;
        case 12: a = a * 2 + b; break;
        case 13: b = a + 1; break;
        case 14: c = ((c / 8) | 0) + a; break;
        default: a = c;
      }
    }
    total = (total + a + b + c) % 1000003;
    a = (total / 10000) | 0;
    b = 2;
    c = 3;
  }
  console.log(`The box shows ${total}`);
}

main();
