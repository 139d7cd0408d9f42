#include <stdbool.h>
#include <stdio.h>

int main(void) {
    int primes = 0;
    for (int n = 2; n < 1200000; n++) {
        bool prime = true;
        for (int divisor = 2; prime && divisor * divisor <= n; divisor++)
            if (n % divisor == 0) prime = false;
        if (prime) primes++;
    }

    int coprime = 0;
    for (int i = 1; i <= 2000; i++) {
        for (int j = 1; j <= 2000; j++) {
            int a = i, b = j;
            while (b != 0) {
                int rest = a % b;
                a = b;
                b = rest;
            }
            if (a == 1) coprime++;
        }
    }
    printf("%d primes, %d coprime pairs\n", primes, coprime);
}
