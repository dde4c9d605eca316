/* Stable sorts of items that are a uint32_t, a uint64_t or a pg_keyed, as their size says. */
#ifndef PG_GRAPH_RADIX_H
#define PG_GRAPH_RADIX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t key, payload;
} pg_keyed;

/* The fewest bits that hold `value`. */
static inline int pg_bit_width(uint64_t value) {
    return value == 0 ? 0 : 64 - __builtin_clzll(value);
}

static inline uint64_t pg_item_key(const void *item, size_t size) {
    return size == sizeof(uint32_t) ? *(const uint32_t *)item : *(const uint64_t *)item;
}

/* Sorts by the key bits in `mask`, moving items between the two arrays of `count` entries, and
 * returns the one that holds the result. Above the lowest bit of the mask, keys must agree
 * wherever it is clear. */
void *pg_radix_sort(void *items, void *spare, size_t count, size_t size, uint64_t mask);

/* Gives up, with the items in some order, once it has made more than `budget` moves. */
bool pg_insertion_sort(void *items, size_t count, size_t size, size_t budget);

#endif
