// Node has no tail calls, so the states are cases of a switch.
const OPENING = 0;
const TESTIMONY = 1;
const PRESS = 2;
const OBJECT = 3;
const VERDICT = 4;

let seed = 1;
let trials = 0;
let acquittals = 0;
let penalties = 0;
let patience = 0;
let doubt = 0;

/** @returns {number} */
function roll() {
  seed = (seed * 75 + 74) % 65537;
  return (seed / 656) | 0;
}

function penalty() {
  patience--;
  penalties++;
}

function run() {
  for (let state = OPENING; ; ) {
    switch (state) {
      case OPENING:
        patience = 5;
        doubt = 0;
        if (trials >= 1500000) return;
        state = TESTIMONY;
        break;
      case TESTIMONY:
        state = roll() < 60 ? PRESS : OBJECT;
        break;
      case PRESS:
        if (roll() < 20) doubt += 1;
        state = TESTIMONY;
        break;
      case OBJECT:
        if (roll() < 35) doubt += 3;
        else penalty();
        state = patience === 0 || doubt > 9 ? VERDICT : TESTIMONY;
        break;
      case VERDICT:
        trials++;
        if (doubt > 9) acquittals++;
        state = OPENING;
    }
  }
}

run();
console.log(`${acquittals} acquittals and ${penalties} penalties in ${trials} trials`);
