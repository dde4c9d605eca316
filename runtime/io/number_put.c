/* Numbers to text. Digits are made eight at a time. A float's shortest decimal comes from
 * Giulietti's Schubfach method: scale the float and the two ends of its rounding interval by one
 * power of ten, chosen so that the interval holds at least one integer and at most one multiple of
 * ten, and take that multiple, or else the nearest integer. */
#include "io/number.h"

#include "io/powers.h"
#include "io/words.h"

#include <math.h>

enum { EIGHT_DIGITS = 100000000, FRACTION_BITS = 52, EXPONENT_BIAS = 1075 };
/* Floats from 1e-4 up to 1e16 are written without an exponent. */
enum { LEAST_PLAIN = -4, MOST_PLAIN = 15 };

typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

PG_INLINE char *put_eight(char *at, uint64_t number) {
    pg_word_store(at, pg_word_digits((uint32_t)number) | PG_EACH_BYTE('0'));
    return at + 8;
}

PG_INLINE char *put_leading(char *at, uint64_t number) {
    uint64_t digits = pg_word_digits((uint32_t)number);
    int zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    pg_word_store(at, (digits | PG_EACH_BYTE('0')) >> (8 * zeros));
    return at + 8 - zeros;
}

PG_INLINE char *put_unsigned(char *at, uint64_t number) {
    if (number < EIGHT_DIGITS) {
        return put_leading(at, number);
    }
    uint64_t high = number / EIGHT_DIGITS;
    if (high < EIGHT_DIGITS) {
        at = put_leading(at, high);
    } else {
        at = put_eight(put_leading(at, high / EIGHT_DIGITS), high % EIGHT_DIGITS);
    }
    return put_eight(at, number % EIGHT_DIGITS);
}

char *pg_put_integer(char *at, int64_t value) {
    *at = '-';
    return put_unsigned(at + (value < 0), value < 0 ? -(uint64_t)value : (uint64_t)value);
}

/* The product's integer part, made odd if there is a fraction, so comparisons stay exact. */
PG_INLINE uint64_t scale(pg_wide power, uint64_t factor) {
    pg_wide product = pg_power_times(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* For a finite, positive float. All scaled values count quarters. */
static decimal shortest(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t hidden = UINT64_C(1) << FRACTION_BITS;
    int biased = (int)(bits >> FRACTION_BITS);
    uint64_t significand = (bits & (hidden - 1)) | (biased > 0 ? hidden : 0);
    int binary = (biased > 0 ? biased : 1) - EXPONENT_BIAS;
    bool narrow_below = significand == hidden && biased > 1;

    /* floor(log10) of the interval's width, which is 2^binary, or three quarters of that. */
    int exponent = (binary * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = binary + pg_power_magnitude(-exponent) + 1;
    pg_wide power = pg_power_of_ten(-exponent);
    uint64_t open = significand & 1;
    uint64_t low = scale(power, (4 * significand - 2 + narrow_below) << shift) + open;
    uint64_t middle = scale(power, (4 * significand) << shift);
    uint64_t high = scale(power, (4 * significand + 2) << shift) - open;

    uint64_t units = middle / 4;
    uint64_t tens = units / 10;
    bool next_ten_fits = 40 * tens + 40 <= high;
    bool shorter = (tens > 0) & ((low <= 40 * tens) != next_ten_fits);
    /* Which way these go is a toss of a coin, so they are arithmetic and not branches. */
    bool next_fits = 4 * units + 4 <= high;
    bool next_is_nearer = middle + (units & 1) > 4 * units + 2;
    bool up = next_fits & ((low > 4 * units) | next_is_nearer);
    uint64_t digits = units + up;
    digits += (10 * (tens + next_ten_fits) - digits) & -(uint64_t)shorter;
    return (decimal){digits, exponent};
}

static char *put_exponent(char *at, int exponent) {
    *at++ = 'e';
    *at++ = exponent < 0 ? '-' : '+';
    uint64_t size = (uint64_t)(exponent < 0 ? -exponent : exponent);
    *at = '0';
    return put_leading(at + (size < 10), size);
}

PG_INLINE void put_sixteen(char *at, pg_wide digits) {
    pg_word_store(at, (uint64_t)digits | PG_EACH_BYTE('0'));
    pg_word_store(at + 8, (uint64_t)(digits >> 64) | PG_EACH_BYTE('0'));
}

/* The number is not whole, or is too large to be written plainly. It is padded to 17 digits, and
 * all of them are written: the zeros at the end are then left out of the count. */
static char *put_decimal(char *at, decimal number) {
    const uint64_t sixteen_digits = (uint64_t)EIGHT_DIGITS * EIGHT_DIGITS;
    do {
        bool lacks_one = number.digits < sixteen_digits;
        number.digits *= 1 + 9 * (uint64_t)lacks_one;
        number.exponent -= lacks_one;
    } while (number.digits < sixteen_digits);
    const char first = (char)('0' + number.digits / sixteen_digits);
    const uint64_t middle = pg_word_digits((uint32_t)(number.digits / EIGHT_DIGITS % EIGHT_DIGITS));
    const uint64_t last = pg_word_digits((uint32_t)(number.digits % EIGHT_DIGITS));
    const pg_wide rest = (pg_wide)last << 64 | middle;
    const int count = last != 0     ? 17 - __builtin_clzll(last) / 8
                      : middle != 0 ? 9 - __builtin_clzll(middle) / 8
                                    : 1;
    const int magnitude = number.exponent + 16;
    if (magnitude >= LEAST_PLAIN && magnitude < 0) {
        pg_word_store(at, PG_EACH_BYTE('0'));
        at[1] = '.';
        at[1 - magnitude] = first;
        put_sixteen(at + 2 - magnitude, rest);
        return at + 1 - magnitude + count;
    }
    const bool plain = magnitude >= 0 && magnitude <= MOST_PLAIN;
    const int before_point = plain ? magnitude : 0;
    at[0] = first;
    put_sixteen(at + 1, rest);
    at[before_point + 1] = '.';
    put_sixteen(at + before_point + 2, rest >> (8 * before_point));
    at += count + (count > 1);
    return plain ? at : put_exponent(at, magnitude);
}

char *pg_put_float(char *at, double value) {
    *at = '-';
    at += value < 0;
    value = fabs(value);
    if (value < 1e16 && (double)(int64_t)value == value) {
        return put_unsigned(at, (uint64_t)(int64_t)value);
    }
    if (!isfinite(value)) {
        return mempcpy(at, isinf(value) ? "inf" : "nan", 3);
    }
    return put_decimal(at, shortest(value));
}
