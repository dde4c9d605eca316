/* The table is worked out at first use with long arithmetic: the positive powers by multiplying 1,
 * and the negative ones by dividing a power of two that is large enough to leave 128 good bits. */
#include "io/powers.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

enum { LIMBS = 21 };

static pg_wide table[PG_GREATEST_POWER - PG_LEAST_POWER + 1];
static atomic_bool ready;

/* The number has at least three limbs, the least first. */
static pg_wide leading_bits(const uint64_t *limbs, bool inexact) {
    int top = LIMBS - 1;
    while (limbs[top] == 0) {
        top--;
    }
    int shift = __builtin_clzll(limbs[top]);
    pg_wide third = (pg_wide)limbs[top - 2] << shift;
    pg_wide bits = (((pg_wide)limbs[top] << 64 | limbs[top - 1]) << shift) | third >> 64;
    inexact = inexact || (uint64_t)third != 0;
    for (int i = 0; i < top - 2; i++) {
        inexact = inexact || limbs[i] != 0;
    }
    return bits + inexact;
}

static void fill_table(void) {
    uint64_t rising[LIMBS] = {[2] = 1};
    for (int exponent = 0; exponent <= PG_GREATEST_POWER; exponent++) {
        table[exponent - PG_LEAST_POWER] = leading_bits(rising, false);
        pg_wide carry = 0;
        for (int i = 0; i < LIMBS; i++) {
            carry += (pg_wide)rising[i] * 10;
            rising[i] = (uint64_t)carry;
            carry >>= 64;
        }
    }
    uint64_t falling[LIMBS] = {[LIMBS - 1] = UINT64_C(1) << 63};
    for (int exponent = -1; exponent >= PG_LEAST_POWER; exponent--) {
        pg_wide rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--) {
            rest = rest << 64 | falling[i];
            falling[i] = (uint64_t)(rest / 10);
            rest %= 10;
        }
        table[exponent - PG_LEAST_POWER] = leading_bits(falling, true);
    }
    atomic_store_explicit(&ready, true, memory_order_release);
}

pg_wide pg_power_of_ten(int exponent) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!atomic_load_explicit(&ready, memory_order_acquire)) {
        pthread_once(&once, fill_table);
    }
    return table[exponent - PG_LEAST_POWER];
}
