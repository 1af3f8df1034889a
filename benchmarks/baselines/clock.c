/* Prints the core's cycles a second: a chain of additions that each wait for the last takes one cycle each. */
#include <stdio.h>
#include <time.h>

/* The empty statement hides both values, so that the compiler and the processor must do every addition. */
#define STEP sum += step; __asm__ volatile("" : "+r"(sum), "+r"(step));

int main(int argc, char **argv) {
    unsigned long sum = 0, step = argc, turns = 100000000;
    clock_t start = clock();
    for (unsigned long turn = 0; turn < turns; turn++) {
        STEP STEP STEP STEP STEP STEP STEP STEP
    }
    printf("%.0f\n", 8.0 * turns * CLOCKS_PER_SEC / (clock() - start));
    return 0;
}
