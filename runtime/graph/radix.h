/* Stable radix sorts that look only at the key bits they are told to. */
#ifndef PG_GRAPH_RADIX_H
#define PG_GRAPH_RADIX_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t key, payload;
} pg_keyed;

/* The fewest bits that hold `value`. */
static inline int pg_bit_width(uint64_t value) {
    return value == 0 ? 0 : 64 - __builtin_clzll(value);
}

/* Each sorts by the key bits in `mask`, moving items between the two arrays of `count` entries,
 * and returns the one that holds the result. Above the lowest bit of the mask, keys must
 * agree wherever it is clear. */
uint32_t *pg_radix_sort32(uint32_t *items, uint32_t *spare, size_t count, uint64_t mask);
uint64_t *pg_radix_sort64(uint64_t *items, uint64_t *spare, size_t count, uint64_t mask);
pg_keyed *pg_radix_sort_keyed(pg_keyed *items, pg_keyed *spare, size_t count, uint64_t mask);

#endif
