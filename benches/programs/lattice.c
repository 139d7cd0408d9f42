#include <stdio.h>

int main(void) {
    int inside = 0;
    for (int x = 0; x < 600; x++)
        for (int y = 0; y < 600; y++)
            for (int z = 0; z < 600; z++)
                if (x * x + y * y + z * z < 360000) inside++;

    int perimeters = 0;
    for (int c = 0; c < 1000; c++)
        for (int b = 0; b < c; b++)
            for (int a = 1; a < b; a++)
                if (a * a + b * b == c * c) perimeters += a + b + c;
    printf("%d points inside, and the perimeters add up to %d\n", inside, perimeters);
}
