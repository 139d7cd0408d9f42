#include <stdio.h>

static int discs = 25, from = 1, to = 3, moves, weight;

static void swap_goal(void) { to = 6 - from - to; }
static void swap_start(void) { from = 6 - from - to; }

static void move_one(void) {
    moves++;
    if (to == 3) weight += discs;
}

static void move_tower(void) {
    if (discs > 0) {
        discs--;
        swap_goal();
        move_tower();
        swap_goal();
        move_one();
        swap_start();
        move_tower();
        swap_start();
        discs++;
    }
}

int main(void) {
    move_tower();
    printf("%d moves put a weight of %d on the last peg\n", moves, weight);
}
