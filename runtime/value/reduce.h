/* Accumulators for sums, products and remote writes, whose result and whose faults do not depend
 * on the order of the terms. Each has _add, _merge and _result, and a zeroed one is empty.
 *
 * Remote writes use them so: every written value is added, then the target's own, and _result is
 * stored. A local `+=` is a plain pg_int_add. */
#ifndef PG_VALUE_REDUCE_H
#define PG_VALUE_REDUCE_H

#include "value/arith.h"

/* Aligned to 8 bytes only, as arenas and messages are. */
__extension__ typedef __int128 pg_wide __attribute__((aligned(8)));

/* Counting the infinities lets a term be taken back. */
typedef struct {
    pg_wide finite;
    int64_t rising, falling;
} pg_int_sum;

PG_INLINE void pg_int_sum_change(pg_int_sum *sum, pg_int term, int times) {
    if (PG_LIKELY(pg_int_finite(term))) {
        sum->finite += times > 0 ? (pg_wide)term : -(pg_wide)term;
    } else if (term > 0) {
        sum->rising += times;
    } else {
        sum->falling += times;
    }
}

PG_INLINE void pg_int_sum_add(pg_int_sum *sum, pg_int term) {
    pg_int_sum_change(sum, term, 1);
}

/* Takes a term back, which always succeeds. */
PG_INLINE bool pg_int_sum_remove(pg_int_sum *sum, pg_int term) {
    pg_int_sum_change(sum, term, -1);
    return true;
}

/* Adds -term. */
PG_INLINE void pg_int_sum_subtract(pg_int_sum *sum, pg_int term) {
    if (PG_LIKELY(pg_int_finite(term))) {
        sum->finite -= term;
    } else {
        pg_int_sum_add(sum, ~term);
    }
}

PG_INLINE void pg_int_sum_merge(pg_int_sum *sum, const pg_int_sum *other) {
    sum->finite += other->finite;
    sum->rising += other->rising;
    sum->falling += other->falling;
}

PG_INLINE pg_int pg_int_sum_result(const pg_int_sum *sum, pg_site site) {
    if (PG_UNLIKELY((sum->rising | sum->falling) != 0)) {
        if (sum->rising == 0 || sum->falling == 0) {
            return sum->rising != 0 ? PG_INT_INF : PG_INT_NEG_INF;
        }
        pg_fail(site, PG_FAULT_UNDEFINED, 0);
        return 0;
    }
    if (PG_UNLIKELY(sum->finite <= PG_INT_NEG_INF || sum->finite >= PG_INT_INF)) {
        pg_fail(site, PG_FAULT_INT_OVERFLOW, 0);
        return 0;
    }
    return (pg_int)sum->finite;
}

typedef struct {
    double total;
    bool infinite; /* some term was */
} pg_float_sum;

PG_INLINE void pg_float_sum_add(pg_float_sum *sum, double term) {
    sum->total += term;
    sum->infinite |= !pg_float_finite(term);
}

PG_INLINE void pg_float_sum_subtract(pg_float_sum *sum, double term) {
    pg_float_sum_add(sum, -term);
}

/* Takes a term back, up to rounding. False if the sum is not finite, and then it is of no use. */
PG_INLINE bool pg_float_sum_remove(pg_float_sum *sum, double term) {
    sum->total -= term;
    return pg_float_finite(sum->total);
}

PG_INLINE void pg_float_sum_merge(pg_float_sum *sum, const pg_float_sum *other) {
    sum->total += other->total;
    sum->infinite |= other->infinite;
}

PG_INLINE double pg_float_sum_result(const pg_float_sum *sum, pg_site site) {
    if (PG_LIKELY(pg_float_finite(sum->total))) {
        return sum->total;
    }
    /* Parts that overflowed in opposite directions merge to a NaN. */
    return pg_float_rare(sum->infinite ? sum->total : PG_FLOAT_INF, sum->infinite, site);
}

/* Zeros and infinities are counted apart from the other factors. */
typedef struct {
    uint64_t excess; /* the magnitude of the other factors, less one; UINT64_MAX once too large */
    int64_t zeros, infinities;
    bool negative;
} pg_int_product;

void pg_int_product_add(pg_int_product *product, pg_int factor);
/* Takes a factor back. False if that cannot be done, and then the product is of no use. */
bool pg_int_product_remove(pg_int_product *product, pg_int factor);
void pg_int_product_merge(pg_int_product *product, const pg_int_product *other);
pg_int pg_int_product_result(const pg_int_product *product, pg_site site);

/* The exponent is kept apart, so that no order of the factors overflows on the way. */
typedef struct {
    double fraction; /* 0 stands for no finite factor yet */
    int64_t exponent, zeros, infinities;
    bool negative;
} pg_float_product;

void pg_float_product_add(pg_float_product *product, double factor);
/* Takes back a zero or an infinity. False for other factors, since dividing would drift. */
bool pg_float_product_remove(pg_float_product *product, double factor);
void pg_float_product_merge(pg_float_product *product, const pg_float_product *other);
double pg_float_product_result(const pg_float_product *product, pg_site site);

/* For remote |= and &= on ints. */
typedef struct {
    uint64_t ones, zeros; /* the bits that are 1, and that are 0, in some term */
    bool infinite;
} pg_int_bits;

PG_INLINE void pg_int_bits_add(pg_int_bits *bits, pg_int term) {
    bits->ones |= (uint64_t)term;
    bits->zeros |= ~(uint64_t)term;
    bits->infinite |= !pg_int_finite(term);
}

PG_INLINE void pg_int_bits_merge(pg_int_bits *bits, const pg_int_bits *other) {
    bits->ones |= other->ones;
    bits->zeros |= other->zeros;
    bits->infinite |= other->infinite;
}

pg_int pg_int_bits_any(const pg_int_bits *bits, pg_site site);
pg_int pg_int_bits_all(const pg_int_bits *bits, pg_site site);

#endif
