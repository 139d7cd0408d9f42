#include <stdio.h>

int main(void) {
    int factors = 0, largest = 0;
    for (int offset = 0; offset < 15000; offset++) {
        int rest = 900000000 + offset;
        for (int divisor = 2; divisor * divisor <= rest;) {
            if (rest % divisor == 0) {
                rest /= divisor;
                factors++;
            } else {
                divisor++;
            }
        }
        if (rest > largest) largest = rest;
    }
    printf("%d small factors, and the largest prime is %d\n", factors, largest);
}
