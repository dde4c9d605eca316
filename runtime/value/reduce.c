#include "value/reduce.h"

#include <math.h>

static uint64_t magnitude(pg_int factor) {
    return factor < 0 ? -(uint64_t)factor : (uint64_t)factor;
}

static void multiply_excess(pg_int_product *product, uint64_t excess) {
    uint64_t whole = 0;
    bool too_large = product->excess == UINT64_MAX || excess == UINT64_MAX ||
                     __builtin_mul_overflow(product->excess + 1, excess + 1, &whole);
    product->excess = too_large ? UINT64_MAX : whole - 1;
}

void pg_int_product_add(pg_int_product *product, pg_int factor) {
    product->negative ^= factor < 0;
    if (factor == 0) {
        product->zeros++;
    } else if (!pg_int_finite(factor)) {
        product->infinities++;
    } else {
        multiply_excess(product, magnitude(factor) - 1);
    }
}

bool pg_int_product_remove(pg_int_product *product, pg_int factor) {
    product->negative ^= factor < 0;
    if (factor == 0) {
        product->zeros--;
    } else if (!pg_int_finite(factor)) {
        product->infinities--;
    } else if (product->excess != UINT64_MAX) {
        product->excess = (product->excess + 1) / magnitude(factor) - 1;
    } else {
        return false;
    }
    return true;
}

void pg_int_product_merge(pg_int_product *product, const pg_int_product *other) {
    product->negative ^= other->negative;
    product->zeros += other->zeros;
    product->infinities += other->infinities;
    multiply_excess(product, other->excess);
}

/* The product where some factor is a zero or an infinity. */
static double absorbed(int64_t zeros, int64_t infinities, bool negative, pg_site site) {
    if (zeros > 0 && infinities > 0) {
        pg_fail(site, PG_FAULT_UNDEFINED, 0);
    }
    if (zeros > 0) {
        return 0;
    }
    return negative ? -PG_FLOAT_INF : PG_FLOAT_INF;
}

pg_int pg_int_product_result(const pg_int_product *product, pg_site site) {
    if (product->zeros > 0 || product->infinities > 0) {
        double result = absorbed(product->zeros, product->infinities, product->negative, site);
        return pg_float_floor(result, site);
    }
    if (product->excess >= (uint64_t)PG_INT_INF - (product->negative ? 0 : 1)) {
        pg_fail(site, PG_FAULT_INT_OVERFLOW, 0);
        return 0;
    }
    pg_int size = (pg_int)product->excess + 1;
    return product->negative ? -size : size;
}

static void multiply_fraction(pg_float_product *product, double fraction, int64_t exponent) {
    int shift = 0;
    product->fraction =
        frexp(product->fraction == 0 ? fraction : product->fraction * fraction, &shift);
    product->exponent += exponent + shift;
}

void pg_float_product_add(pg_float_product *product, double factor) {
    product->negative ^= factor < 0;
    if (factor == 0) {
        product->zeros++;
    } else if (isinf(factor)) {
        product->infinities++;
    } else {
        int exponent = 0;
        double fraction = frexp(fabs(factor), &exponent);
        multiply_fraction(product, fraction, exponent);
    }
}

bool pg_float_product_remove(pg_float_product *product, double factor) {
    product->negative ^= factor < 0;
    product->zeros -= factor == 0;
    product->infinities -= isinf(factor) != 0;
    return factor == 0 || isinf(factor) || fabs(factor) == 1;
}

void pg_float_product_merge(pg_float_product *product, const pg_float_product *other) {
    product->negative ^= other->negative;
    product->zeros += other->zeros;
    product->infinities += other->infinities;
    if (other->fraction != 0) {
        multiply_fraction(product, other->fraction, other->exponent);
    }
}

double pg_float_product_result(const pg_float_product *product, pg_site site) {
    if (product->zeros > 0 || product->infinities > 0) {
        return absorbed(product->zeros, product->infinities, product->negative, site);
    }
    double size = product->fraction == 0 ? 1 : scalbln(product->fraction, product->exponent);
    if (isinf(size)) {
        return pg_float_rare(size, false, site);
    }
    return product->negative ? -size : size;
}

static pg_int bits_result(const pg_int_bits *bits, pg_int result, pg_site site) {
    if (bits->infinite || !pg_int_finite(result)) {
        pg_fail(site, bits->infinite ? PG_FAULT_NEEDS_FINITE : PG_FAULT_INT_OVERFLOW, 0);
        return 0;
    }
    return result;
}

pg_int pg_int_bits_any(const pg_int_bits *bits, pg_site site) {
    return bits_result(bits, (pg_int)bits->ones, site);
}

pg_int pg_int_bits_all(const pg_int_bits *bits, pg_site site) {
    return bits_result(bits, (pg_int)~bits->zeros, site);
}
