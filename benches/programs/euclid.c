#include <stdio.h>

static int common_divisor(int a, int b) {
    while (b > 0) {
        int rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

int main(void) {
    int total = 0;
    for (int i = 0; i < 2000; i++)
        for (int j = 0; j < 2000; j++) total += common_divisor(i * 7919 + 100003, j * 4099 + 17);
    printf("The divisors add up to %d\n", total);
}
