/* Text to numbers. A float of up to 19 digits is one exact operation where its parts allow, and
 * otherwise a product with a 128-bit power of ten. Only a product too near the middle between two
 * floats, a longer number or an extreme one goes to the C library. */
#include "io/number.h"

#include "core/memory.h"
#include "io/powers.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAFE_DIGITS = 19, EXACT_POWERS = 22, HUGE_EXPONENT = 100000 };

typedef struct {
    uint64_t digits;
    int64_t exponent;
    bool cut; /* there were more digits than fit */
} decimal;

static bool take_sign(pg_span *text) {
    bool negative = text->size > 0 && text->at[0] == '-';
    if (negative || (text->size > 0 && text->at[0] == '+')) {
        *text = pg_span_from(*text, 1);
    }
    return negative;
}

static bool signed_value(pg_span digits, bool negative, int64_t *value) {
    if (digits.size == 0 || digits.size > SAFE_DIGITS) {
        return false;
    }
    uint64_t size = 0;
    for (size_t i = 0; i < digits.size; i++) {
        if (!pg_is_digit(digits.at[i])) {
            return false;
        }
        size = size * 10 + (uint64_t)(digits.at[i] - '0');
    }
    if (size > (uint64_t)INT64_MAX + negative) {
        return false;
    }
    *value = (int64_t)(negative ? -size : size);
    return true;
}

bool pg_parse_id(pg_span text, int64_t *value) {
    bool negative = text.size > 0 && text.at[0] == '-';
    pg_span digits = pg_span_from(text, negative);
    bool padded = text.size > 1 && digits.at[0] == '0';
    return !padded && signed_value(digits, negative, value);
}

static bool parse_padded(pg_span text, int64_t *value) {
    bool negative = take_sign(&text);
    size_t end = text.size;
    while (end > 0 && text.at[end - 1] == '0') {
        end--;
    }
    if (end > 0 && text.at[end - 1] == '.') {
        text.size = end - 1;
    }
    while (text.size > 1 && text.at[0] == '0') {
        text = pg_span_from(text, 1);
    }
    return signed_value(text, negative, value);
}

/* Returns how many digits it took. */
static size_t take_digits(pg_span *text, decimal *number) {
    size_t count = 0;
    for (; count < text->size && pg_is_digit(text->at[count]); count++) {
        number->cut |= number->digits >= UINT64_C(1000000000000000000);
        number->digits = number->digits * 10 + (uint64_t)(text->at[count] - '0');
    }
    *text = pg_span_from(*text, count);
    return count;
}

static bool scan_decimal(pg_span text, decimal *number) {
    size_t count = take_digits(&text, number);
    if (text.size > 0 && text.at[0] == '.') {
        text = pg_span_from(text, 1);
        size_t places = take_digits(&text, number);
        number->exponent = -(int64_t)places;
        count += places;
    }
    if (count > 0 && text.size > 0 && (text.at[0] == 'e' || text.at[0] == 'E')) {
        text = pg_span_from(text, 1);
        bool negative = take_sign(&text);
        decimal power = {0};
        count = take_digits(&text, &power);
        if (power.cut || power.digits > HUGE_EXPONENT) {
            number->cut = true;
        } else {
            number->exponent += negative ? -(int64_t)power.digits : (int64_t)power.digits;
        }
    }
    return count > 0 && text.size == 0;
}

static bool convert_exactly(decimal number, double *value) {
    static const double powers[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (number.digits > UINT64_C(1) << 53 || llabs(number.exponent) > EXACT_POWERS) {
        return false;
    }
    double digits = (double)(int64_t)number.digits;
    double power = powers[llabs(number.exponent)];
    *value = number.exponent < 0 ? digits / power : digits * power;
    return true;
}

static bool convert_by_product(decimal number, double *value) {
    /* Within these bounds the result is neither subnormal nor infinite. */
    if (number.digits == 0 || number.exponent < -307 || number.exponent > 288) {
        return false;
    }
    int zeros = __builtin_clzll(number.digits);
    pg_wide product = pg_power_times(pg_power_of_ten((int)number.exponent), number.digits << zeros);
    int top = (int)(product >> 127);
    pg_wide half = (pg_wide)1 << (73 + top);
    pg_wide dropped = product & (2 * half - 1);
    if (dropped + 2 - half <= 4) {
        return false;
    }
    /* The significand's leading bit, and any carry out of it, add to the exponent. */
    int biased = 1085 + pg_power_magnitude((int)number.exponent) - zeros + top;
    uint64_t bits = ((uint64_t)biased << 52) + (uint64_t)(product >> (74 + top)) + (dropped > half);
    memcpy(value, &bits, sizeof bits);
    return true;
}

static double convert_by_library(pg_span text) {
    char *copy = pg_alloc(text.size + 1, 1);
    memcpy(copy, text.at, text.size);
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    double value = strtod_l(copy, NULL, plain);
    freelocale(plain);
    free(copy);
    return value;
}

bool pg_parse_float(pg_span text, double *value) {
    bool negative = take_sign(&text);
    decimal number = {0};
    double size = INFINITY;
    if (text.size == 0 || !scan_decimal(text, &number)) {
        if (!pg_span_among(text, "inf infinity")) {
            return false;
        }
    } else if (number.cut ||
               !(convert_exactly(number, &size) || convert_by_product(number, &size))) {
        size = convert_by_library(text);
        if (isinf(size)) {
            return false;
        }
    }
    *value = negative && size != 0 ? -size : size;
    return true;
}

bool pg_parse_integer(pg_span text, int64_t *value) {
    if (parse_padded(text, value)) {
        return true;
    }
    /* From 2^53 on, the float may not be the number that was written. */
    double number = 0;
    if (!pg_span_holds(text, "eE") || !pg_parse_float(text, &number) || fabs(number) >= 0x1p53 ||
        number != floor(number)) {
        return false;
    }
    *value = (int64_t)number;
    return true;
}
