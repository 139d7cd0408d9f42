#include <stdio.h>

static int n, total;

static void fibonacci(void) {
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

int main(void) {
    for (int i = 0; i < 37; i++) {
        n = i;
        total = 0;
        fibonacci();
        printf("F(%d) = %d\n", i, total);
    }
}
