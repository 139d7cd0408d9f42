#include <stdio.h>

static const int FINES[] = {
    14, 1, 34, 48, 3, 11, 59, 16, 2, 4, 57, 52, 44, 10, 55, 45, 24, 16, 8, 22, 30, 46, 23, 18,
    26, 17, 23, 15, 55, 14, 56, 23, 52, 21, 15, 20, 47, 33, 27, 15, 37, 30, 54, 27, 32, 6, 30, 37,
};
static const int DAYS[] = {
    25, 11, 14, 18, 10, 29, 22, 20, 14, 12, 24, 27, 25, 2, 15, 26, 0, 6, 4, 17, 5, 19, 25, 22,
    27, 23, 0, 9, 16, 15, 4, 28, 27, 3, 28, 3, 12, 1, 2, 14, 23, 26, 29, 17, 9, 12, 29, 16,
};

int main(void) {
    int seed = 5, fines = 0, served = 0;
    for (int count = 0; count < 40000000; count++) {
        seed = (seed * 75 + 74) % 65537;
        fines += FINES[seed % 48];
        served += DAYS[seed % 48];
    }
    printf("%d in fines, %d days served\n", fines, served);
}
