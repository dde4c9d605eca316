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
    if (tens > 0 && (low <= 40 * tens) != next_ten_fits) {
        return (decimal){tens + next_ten_fits, exponent + 1};
    }
    bool next_fits = 4 * units + 4 <= high;
    bool next_is_nearer = middle + (units & 1) > 4 * units + 2;
    bool up = (low <= 4 * units) != next_fits ? next_fits : next_is_nearer;
    return (decimal){units + up, exponent};
}

static char *put_exponent(char *at, int exponent) {
    *at++ = 'e';
    *at++ = exponent < 0 ? '-' : '+';
    uint64_t size = (uint64_t)(exponent < 0 ? -exponent : exponent);
    *at = '0';
    return put_leading(at + (size < 10), size);
}

/* The number is not whole, or is too large to be written plainly. */
static char *put_decimal(char *at, decimal number) {
    char digits[PG_NUMBER_ROOM] = {0};
    int count = (int)(put_unsigned(digits, number.digits) - digits);
    int magnitude = number.exponent + count - 1;
    while (digits[count - 1] == '0') {
        count--;
    }
    if (magnitude < LEAST_PLAIN || magnitude > MOST_PLAIN) {
        at[0] = digits[0];
        at[1] = '.';
        memcpy(at + 2, digits + 1, 16);
        return put_exponent(at + count + (count > 1), magnitude);
    }
    if (magnitude < 0) {
        pg_word_store(at, PG_EACH_BYTE('0'));
        at[1] = '.';
        memcpy(at + 1 - magnitude, digits, 24);
        return at + 1 - magnitude + count;
    }
    memcpy(at, digits, 16);
    at[magnitude + 1] = '.';
    memcpy(at + magnitude + 2, digits + magnitude + 1, 16);
    return at + count + 1;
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
