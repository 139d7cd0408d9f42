let n = 0;
let total = 0;

function fibonacci() {
  if (n < 2) {
    total += n;
  } else {
    n -= 1;
    fibonacci();
    n -= 1;
    fibonacci();
    n += 2;
  }
}

for (let i = 0; i < 37; i++) {
  n = i;
  total = 0;
  fibonacci();
  console.log(`F(${i}) = ${total}`);
}
