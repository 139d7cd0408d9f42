#include <stdio.h>

static int seed = 1, trials, acquittals, penalties, patience, doubt;

static int roll(void) {
    seed = (seed * 75 + 74) % 65537;
    return seed / 656;
}

static void penalty(void) {
    patience--;
    penalties++;
}

int main(void) {
    enum { OPENING, TESTIMONY, PRESS, OBJECT, VERDICT, DONE } state = OPENING;
    while (state != DONE) {
        switch (state) {
        case OPENING:
            patience = 5;
            doubt = 0;
            state = trials < 1500000 ? TESTIMONY : DONE;
            break;
        case TESTIMONY:
            state = roll() < 60 ? PRESS : OBJECT;
            break;
        case PRESS:
            if (roll() < 20) doubt += 1;
            state = TESTIMONY;
            break;
        case OBJECT:
            if (roll() < 35) doubt += 3;
            else penalty();
            state = patience == 0 || doubt > 9 ? VERDICT : TESTIMONY;
            break;
        default:
            trials++;
            if (doubt > 9) acquittals++;
            state = OPENING;
        }
    }
    printf("%d acquittals and %d penalties in %d trials\n", acquittals, penalties, trials);
}
