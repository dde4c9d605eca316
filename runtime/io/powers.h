/* Powers of ten to 128 bits, for turning floats into decimals and back. */
#ifndef PG_IO_POWERS_H
#define PG_IO_POWERS_H

#include <stdint.h>

__extension__ typedef unsigned __int128 pg_wide;

enum { PG_LEAST_POWER = -325, PG_GREATEST_POWER = 325 };

/* The leading 128 bits of 10^exponent, rounded up. */
pg_wide pg_power_of_ten(int exponent);

/* floor(log2(10^exponent)), for the exponents above. */
static inline int pg_power_magnitude(int exponent) {
    return (exponent * 1741647) >> 19;
}

/* The leading 128 bits of the 192-bit product. */
static inline pg_wide pg_power_times(pg_wide power, uint64_t factor) {
    return (power >> 64) * factor + (((pg_wide)(uint64_t)power * factor) >> 64);
}

#endif
