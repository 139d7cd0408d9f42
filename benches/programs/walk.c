#include <stdio.h>

int main(void) {
    int seed = 2024, x = 0, y = 0, bumps = 0, homecomings = 0;
    for (int step = 0; step < 40000000; step++) {
        seed = seed * 1103515245 + 12345;
        if (seed < -1000000000) x--;
        else if (seed < 0) y--;
        else if (seed < 1000000000) y++;
        else x++;

        if (x * x + y * y > 2500) {
            x /= 2;
            y /= 2;
            bumps++;
        } else if (x == 0 && y == 0) {
            homecomings++;
        }
    }
    printf("At %d,%d after %d bumps and %d homecomings\n", x, y, bumps, homecomings);
}
