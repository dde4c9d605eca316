/* A set of 32-bit numbers that tells, in one memory access, how many members lie below a number.
 * It takes two bits for each number in its range. */
#ifndef PG_GRAPH_BITMAP_H
#define PG_GRAPH_BITMAP_H

#include "core/fatal.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    uint64_t *words; /* 32 members in the low half; in the high half, the count of those before */
    size_t count;    /* of words */
} pg_bitmap;

/* Whether a range is small enough for the bitmap to follow the size of `items` 8-byte things. */
PG_INLINE bool pg_bitmap_suits(uint64_t range, uint64_t items) {
    return range <= UINT32_MAX && range / 32 <= items + 2048;
}

/* An empty set of numbers below `range`. The caller releases it with pg_bitmap_free. */
pg_bitmap pg_bitmap_create(uint64_t range);
void pg_bitmap_free(pg_bitmap *bitmap);

PG_INLINE void pg_bitmap_add(pg_bitmap bitmap, uint32_t number) {
    bitmap.words[number / 32] |= (uint64_t)1 << (number % 32);
}

/* Adds `from` to `to` - 1. */
void pg_bitmap_add_range(pg_bitmap bitmap, uint64_t from, uint64_t to);
/* Adds numbers[i] - base, modulo 2^32, for each i. */
void pg_bitmap_add_each(pg_bitmap bitmap, const uint32_t *numbers, size_t count, uint32_t base);

/* Ends the adding, which the calls below require. Returns the number of members. */
uint64_t pg_bitmap_seal(pg_bitmap bitmap);

PG_INLINE uint32_t pg_bitmap_below(pg_bitmap bitmap, uint32_t number) {
    uint64_t word = bitmap.words[number / 32];
    uint32_t lower = (uint32_t)word & (((uint32_t)1 << (number % 32)) - 1);
    return (uint32_t)(word >> 32) + (uint32_t)__builtin_popcount(lower);
}

/* Replaces each number with pg_bitmap_below(number - base) + offset, modulo 2^32. */
void pg_bitmap_rank_each(pg_bitmap bitmap, uint32_t *numbers, size_t count, uint32_t base,
                         uint32_t offset);
/* Lists `count` members in order, after passing over the first `skip`. */
void pg_bitmap_list(pg_bitmap bitmap, uint32_t skip, size_t count, uint32_t *members);

#endif
