#include <stdio.h>

int main(void) {
    const double size = 1200;
    int inside = 0;
    for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
            double a = 3 * column / size - 2, b = 3 * row / size - 1.5, x = 0, y = 0;
            int steps = 0;
            for (; steps < 400; steps++) {
                double next_x = x * x - y * y + a;
                y = 2 * x * y + b;
                x = next_x;
                if (x * x + y * y >= 4) break;
            }
            if (steps == 400) inside++;
        }
    }
    printf("%d points inside\n", inside);
}
