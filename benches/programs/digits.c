#include <stdio.h>

int main(void) {
    int palindromes = 0, lucky = 0;
    for (int number = 0; number < 25000000; number++) {
        int reversed = 0, sum = 0;
        for (int rest = number; rest > 0; rest /= 10) {
            int digit = rest % 10;
            reversed = reversed * 10 + digit;
            sum += digit;
        }
        if (reversed == number) palindromes++;
        if (sum % 7 == 0) lucky++;
    }
    printf("%d palindromes, %d lucky numbers\n", palindromes, lucky);
}
