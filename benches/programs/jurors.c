#include <stdio.h>

int main(void) {
    int jurors[24], seed = 9, heard = 0;
    for (int seat = 0; seat < 24; seat++) jurors[seat] = seat * 40;
    for (int turn = 0; turn < 30000000; turn++) {
        seed = (seed * 75 + 74) % 65537;
        int seat = seed / 2731;
        jurors[seat] = (jurors[seat] + jurors[seed % 24] + seat) / 3;
        heard += jurors[seat];
    }
    printf("%d doubts heard, and the foreman has %d\n", heard, jurors[0]);
}
