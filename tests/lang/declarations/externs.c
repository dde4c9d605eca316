/* The functions that externs.pal declares. */
#include <stdbool.h>
#include <stdint.h>

double mix(int64_t whole, double real, bool positive) {
    return ((double)whole + real) * (positive ? 1 : -1);
}

bool is_odd(int64_t id) {
    return id % 2 != 0;
}

int64_t successor(int64_t id) {
    return id + 1;
}

int64_t answer(void) {
    return 42;
}
