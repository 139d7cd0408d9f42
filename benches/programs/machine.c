#include <stdio.h>

int main(void) {
    int a = 1, b = 2, c = 3, total = 0;
    for (int round = 0; round < 1500000; round++) {
        for (int step = 0; step < 40; step++) {
            switch ((step * 7 + round) % 16) {
            case 0: a = a + b; break;
            case 1: b = b + 7; break;
            case 2: a = a + c + 3; break;
            case 3: c = a / 4; break;
            case 4: b = b * 3; break;
            case 5: c = c + b; break;
            case 6: a = a / 2; break;
            case 7: b = c + b; break;
            case 8: c = c * 5 + 1; break;
            case 9: a = b + c; break;
            case 10: b = b / 3; break;
            case 11: c = c + 11; break;
            case 12: a = a * 2 + b; break;
            case 13: b = a + 1; break;
            case 14: c = c / 8 + a; break;
            default: a = c;
            }
        }
        total = (total + a + b + c) % 1000003;
        a = total / 10000, b = 2, c = 3;
    }
    printf("The box shows %d\n", total);
}
