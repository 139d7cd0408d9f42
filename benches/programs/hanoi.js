let discs = 25;
let from = 1;
let to = 3;
let moves = 0;
let weight = 0;

function swapGoal() {
  to = 6 - from - to;
}

function swapStart() {
  from = 6 - from - to;
}

function moveOne() {
  moves++;
  if (to === 3) weight += discs;
}

function moveTower() {
  if (discs > 0) {
    discs--;
    swapGoal();
    moveTower();
    swapGoal();
    moveOne();
    swapStart();
    moveTower();
    swapStart();
    discs++;
  }
}

moveTower();
console.log(`${moves} moves put a weight of ${weight} on the last peg`);
