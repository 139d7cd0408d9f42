#include <stdio.h>

int main(void) {
    int found = 0;
    for (int base = 2; base < 37; base++) {
        for (int number = 1; number <= 400000; number++) {
            int sum = 0;
            for (int rest = number; rest > 0; rest /= base) sum += rest % base;
            if (number % sum == 0) found++;
        }
    }
    printf("%d found\n", found);
}
