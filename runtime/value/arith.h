/* Palgol's arithmetic, for the interpreter and for generated code alike. The inline part of an
 * operation is its common case; infinities and faults are settled out of line. */
#ifndef PG_VALUE_ARITH_H
#define PG_VALUE_ARITH_H

#include "value/fault.h"

#define PG_FLOAT_INF __builtin_inf()
#define PG_MAX_RANGE (1 << 28)

PG_INLINE bool pg_int_finite(pg_int a) {
    return (uint64_t)a - (uint64_t)PG_INT_INF > 1;
}

PG_INLINE bool pg_float_finite(double a) {
    return __builtin_fabs(a) < PG_FLOAT_INF;
}

PG_INLINE bool pg_vertex_finite(pg_vertex a) {
    return (uint32_t)a < (uint32_t)PG_VERTEX_INF;
}

pg_int pg_int_add_rare(pg_int a, pg_int b, pg_site site);

PG_INLINE pg_int pg_int_add(pg_int a, pg_int b, pg_site site) {
    const uint64_t half = (uint64_t)1 << 61;
    if (PG_LIKELY((((uint64_t)a + half) | ((uint64_t)b + half)) < 2 * half)) {
        return a + b;
    }
    return a == PG_INT_INF && b != PG_INT_NEG_INF ? a : pg_int_add_rare(a, b, site);
}

pg_int pg_int_negate(pg_int a, pg_site site);
pg_int pg_int_subtract_rare(pg_int a, pg_int b, pg_site site);

PG_INLINE pg_int pg_int_subtract(pg_int a, pg_int b, pg_site site) {
    const uint64_t half = (uint64_t)1 << 61;
    if (PG_LIKELY((((uint64_t)a + half) | ((uint64_t)b + half)) < 2 * half)) {
        return a - b;
    }
    return pg_int_subtract_rare(a, b, site);
}

pg_int pg_int_multiply_rare(pg_int a, pg_int b, pg_site site);

PG_INLINE pg_int pg_int_multiply(pg_int a, pg_int b, pg_site site) {
    return PG_LIKELY(a == (int32_t)a && b == (int32_t)b) ? a * b : pg_int_multiply_rare(a, b, site);
}

PG_INLINE pg_int pg_int_abs(pg_int a, pg_site site) {
    return a < 0 ? pg_int_negate(a, site) : a;
}

/* As in C, div rounds toward zero and a remainder has the sign of the dividend. */
pg_int pg_int_div(pg_int a, pg_int b, pg_site site);
pg_int pg_int_remainder_rare(pg_int a, pg_int b, pg_site site);

PG_INLINE pg_int pg_int_remainder(pg_int a, pg_int b, pg_site site) {
    bool plain = pg_int_finite(a) && b > 0 && b < PG_INT_INF;
    return PG_LIKELY(plain) ? a % b : pg_int_remainder_rare(a, b, site);
}

/* Bits are those of two's complement. Operands and results must be finite. */
pg_int pg_int_shift_left(pg_int a, pg_int b, pg_site site);
pg_int pg_int_shift_right(pg_int a, pg_int b, pg_site site);
pg_int pg_int_complement(pg_int a, pg_site site);
pg_int pg_int_bit_and(pg_int a, pg_int b, pg_site site);
pg_int pg_int_bit_or(pg_int a, pg_int b, pg_site site);
pg_int pg_int_bit_xor(pg_int a, pg_int b, pg_site site);

/* Judges a result that is not finite. `may_be_infinite` says that the operands allow it. */
double pg_float_rare(double result, bool may_be_infinite, pg_site site);

PG_INLINE double pg_float_checked(double result, double a, double b, pg_site site) {
    if (PG_LIKELY(pg_float_finite(result)) || result == a) {
        return result;
    }
    return pg_float_rare(result, !pg_float_finite(a) || !pg_float_finite(b), site);
}

PG_INLINE double pg_float_add(double a, double b, pg_site site) {
    return pg_float_checked(a + b, a, b, site);
}

PG_INLINE double pg_float_subtract(double a, double b, pg_site site) {
    return pg_float_checked(a - b, a, b, site);
}

PG_INLINE double pg_float_multiply(double a, double b, pg_site site) {
    return pg_float_checked(a * b, a, b, site);
}

/* A zero has no sign: x / 0 has the sign of x. */
PG_INLINE double pg_float_divide(double a, double b, pg_site site) {
    double result = a / (b + 0.0);
    return PG_LIKELY(pg_float_finite(result))
               ? result
               : pg_float_rare(result, b == 0 || !pg_float_finite(a), site);
}

double pg_float_sqrt(double a, pg_site site);
double pg_float_exp(double a, pg_site site);
double pg_float_log(double a, pg_site site);
double pg_float_pow(double a, double b, pg_site site);
pg_int pg_float_floor(double a, pg_site site);

/* What an extern is given. The zeros are one value, so the job need not have kept the sign. */
PG_INLINE double pg_float_argument(double a) {
    return a + 0.0;
}

/* What an extern returned: a fault if it is a NaN. */
PG_INLINE double pg_float_result(double a, pg_site site) {
    return pg_float_finite(a) ? a : pg_float_rare(a, true, site);
}

PG_INLINE double pg_int_to_float(pg_int a) {
    if (PG_LIKELY(pg_int_finite(a))) {
        return (double)a;
    }
    return a < 0 ? -PG_FLOAT_INF : PG_FLOAT_INF;
}

/* How many items range(from, to) has; 0 after a fault. */
int64_t pg_range_size(pg_int from, pg_int to, pg_site site);

#endif
