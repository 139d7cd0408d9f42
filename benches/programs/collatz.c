#include <stdio.h>

int main(void) {
    int steps_in_all = 0;
    for (int round = 0; round < 20; round++) {
        int limit = round * 1000 + 80000, best = 0, best_start = 0;
        for (int start = 1; start < limit; start++) {
            int steps = 0;
            for (int n = start; n != 1; steps++)
                n = n % 2 == 0 ? n / 2 : n * 3 + 1;
            if (steps > best) {
                best = steps;
                best_start = start;
            }
            steps_in_all += steps;
        }
        printf("Below %d: %d takes %d steps, %d so far\n", limit, best_start, best, steps_in_all);
    }
}
