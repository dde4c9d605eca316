#include "value/arith.h"

#include "value/reduce.h"

#include <math.h>

static pg_int failure(pg_site site, pg_fault_kind kind, int64_t detail) {
    pg_fail(site, kind, detail);
    return 0;
}

static pg_int finite_result(pg_wide exact, pg_site site) {
    bool fits = exact > PG_INT_NEG_INF && exact < PG_INT_INF;
    return fits ? (pg_int)exact : failure(site, PG_FAULT_INT_OVERFLOW, 0);
}

static bool both_finite(pg_int a, pg_int b, pg_site site) {
    if (!pg_int_finite(a) || !pg_int_finite(b)) {
        pg_fail(site, PG_FAULT_NEEDS_FINITE, 0);
        return false;
    }
    return true;
}

pg_int pg_int_add_rare(pg_int a, pg_int b, pg_site site) {
    pg_int_sum sum = {0};
    pg_int_sum_add(&sum, a);
    pg_int_sum_add(&sum, b);
    return pg_int_sum_result(&sum, site);
}

pg_int pg_int_subtract_rare(pg_int a, pg_int b, pg_site site) {
    pg_int_sum sum = {0};
    pg_int_sum_add(&sum, a);
    pg_int_sum_subtract(&sum, b);
    return pg_int_sum_result(&sum, site);
}

pg_int pg_int_negate(pg_int a, pg_site site) {
    return pg_int_subtract(0, a, site);
}

pg_int pg_int_multiply_rare(pg_int a, pg_int b, pg_site site) {
    pg_int_product product = {0};
    pg_int_product_add(&product, a);
    pg_int_product_add(&product, b);
    return pg_int_product_result(&product, site);
}

pg_int pg_int_div(pg_int a, pg_int b, pg_site site) {
    if (b == 0) {
        return failure(site, PG_FAULT_DIVISION_BY_ZERO, 0);
    }
    return both_finite(a, b, site) ? finite_result(a / b, site) : 0;
}

pg_int pg_int_remainder_rare(pg_int a, pg_int b, pg_site site) {
    if (b == 0) {
        return failure(site, PG_FAULT_DIVISION_BY_ZERO, 0);
    }
    return both_finite(a, b, site) ? a % b : 0;
}

static bool can_shift(pg_int a, pg_int count, pg_site site) {
    if (!both_finite(a, count, site)) {
        return false;
    }
    if (count < 0 || count > 63) {
        pg_fail(site, PG_FAULT_SHIFT, count);
        return false;
    }
    return true;
}

pg_int pg_int_shift_left(pg_int a, pg_int b, pg_site site) {
    return can_shift(a, b, site) ? finite_result(a * ((pg_wide)1 << b), site) : 0;
}

pg_int pg_int_shift_right(pg_int a, pg_int b, pg_site site) {
    return can_shift(a, b, site) ? a >> b : 0;
}

pg_int pg_int_complement(pg_int a, pg_site site) {
    return both_finite(a, a, site) ? ~a : 0;
}

pg_int pg_int_bit_and(pg_int a, pg_int b, pg_site site) {
    return both_finite(a, b, site) ? finite_result(a & b, site) : 0;
}

pg_int pg_int_bit_or(pg_int a, pg_int b, pg_site site) {
    return both_finite(a, b, site) ? finite_result(a | b, site) : 0;
}

pg_int pg_int_bit_xor(pg_int a, pg_int b, pg_site site) {
    return both_finite(a, b, site) ? finite_result(a ^ b, site) : 0;
}

double pg_float_rare(double result, bool may_be_infinite, pg_site site) {
    if (isnan(result)) {
        return (double)failure(site, PG_FAULT_UNDEFINED, 0);
    }
    return may_be_infinite ? result : (double)failure(site, PG_FAULT_FLOAT_OVERFLOW, 0);
}

static double judged(double result, bool may_be_infinite, pg_site site) {
    return pg_float_finite(result) ? result : pg_float_rare(result, may_be_infinite, site);
}

double pg_float_sqrt(double a, pg_site site) {
    return judged(sqrt(a), true, site);
}

double pg_float_exp(double a, pg_site site) {
    return judged(exp(a), isinf(a), site);
}

double pg_float_log(double a, pg_site site) {
    return judged(log(a), true, site);
}

double pg_float_pow(double a, double b, pg_site site) {
    return judged(pow(a + 0.0, b), a == 0 || isinf(a) || isinf(b), site);
}

pg_int pg_float_floor(double a, pg_site site) {
    if (isinf(a)) {
        return a < 0 ? PG_INT_NEG_INF : PG_INT_INF;
    }
    return fabs(a) < 0x1p63 ? (pg_int)floor(a) : failure(site, PG_FAULT_INT_OVERFLOW, 0);
}

int64_t pg_range_size(pg_int from, pg_int to, pg_site site) {
    if (!both_finite(from, to, site) || to <= from) {
        return 0;
    }
    return (pg_wide)to - from <= PG_MAX_RANGE ? to - from : failure(site, PG_FAULT_RANGE, 0);
}
