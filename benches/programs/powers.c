#include <stdio.h>

static int power(int base, int exponent, int modulus) {
    int result = 1;
    do {
        if (exponent % 2 == 1) result = result * base % modulus;
        base = base * base % modulus;
        exponent /= 2;
    } while (exponent > 0);
    return result;
}

int main(void) {
    int passed = 0;
    for (int round = 0; round < 80; round++)
        for (int n = 3; n < 40003; n++)
            if (power(2, n - 1, n) == 1) passed++;
    printf("%d passed\n", passed);
}
