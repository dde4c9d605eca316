/* The bitmap's bulk operations. */
#include "graph/bitmap.h"

#include "core/memory.h"
#include "graph/tuned.h"

enum { CACHED_WORDS = 1 << 16, AHEAD = 32 };

/* For how many of `count` numbers it pays to ask for a later number's word first. */
PG_INLINE size_t prefetched(pg_bitmap bitmap, size_t count) {
    return bitmap.count > CACHED_WORDS && count > AHEAD ? count - AHEAD : 0;
}

pg_bitmap pg_bitmap_create(uint64_t range) {
    size_t count = range / 32 + 1;
    return (pg_bitmap){pg_array(count, sizeof(uint64_t)), count};
}

void pg_bitmap_free(pg_bitmap *bitmap) {
    pg_array_free(bitmap->words);
    *bitmap = (pg_bitmap){0};
}

void pg_bitmap_add_range(pg_bitmap bitmap, uint64_t from, uint64_t to) {
    while (from < to) {
        if (from % 32 == 0 && to - from >= 32) {
            bitmap.words[from / 32] = UINT32_MAX;
            from += 32;
        } else {
            pg_bitmap_add(bitmap, (uint32_t)from++);
        }
    }
}

PG_INLINE void add_each(pg_bitmap bitmap, const uint32_t *numbers, size_t count, uint32_t base) {
    size_t i = 0;
    for (const size_t end = prefetched(bitmap, count); i < end; i++) {
        __builtin_prefetch(&bitmap.words[(numbers[i + AHEAD] - base) / 32], 1);
        pg_bitmap_add(bitmap, numbers[i] - base);
    }
    for (; i < count; i++) {
        pg_bitmap_add(bitmap, numbers[i] - base);
    }
}

PG_TUNED(add_each_tuned, add_each,
         (pg_bitmap bitmap, const uint32_t *numbers, size_t count, uint32_t base),
         (bitmap, numbers, count, base))

void pg_bitmap_add_each(pg_bitmap bitmap, const uint32_t *numbers, size_t count, uint32_t base) {
    add_each_tuned(bitmap, numbers, count, base);
}

uint64_t pg_bitmap_seal(pg_bitmap bitmap) {
    uint64_t members = 0;
    for (size_t i = 0; i < bitmap.count; i++) {
        uint32_t bits = (uint32_t)bitmap.words[i];
        bitmap.words[i] = members << 32 | bits;
        members += (uint64_t)__builtin_popcount(bits);
    }
    return members;
}

PG_INLINE void rank_each(pg_bitmap bitmap, uint32_t *numbers, size_t count, uint32_t base,
                         uint32_t offset) {
    size_t i = 0;
    for (const size_t end = prefetched(bitmap, count); i < end; i++) {
        __builtin_prefetch(&bitmap.words[(numbers[i + AHEAD] - base) / 32]);
        numbers[i] = pg_bitmap_below(bitmap, numbers[i] - base) + offset;
    }
    for (; i < count; i++) {
        numbers[i] = pg_bitmap_below(bitmap, numbers[i] - base) + offset;
    }
}

PG_TUNED(rank_each_tuned, rank_each,
         (pg_bitmap bitmap, uint32_t *numbers, size_t count, uint32_t base, uint32_t offset),
         (bitmap, numbers, count, base, offset))

void pg_bitmap_rank_each(pg_bitmap bitmap, uint32_t *numbers, size_t count, uint32_t base,
                         uint32_t offset) {
    rank_each_tuned(bitmap, numbers, count, base, offset);
}

void pg_bitmap_list(pg_bitmap bitmap, uint32_t skip, size_t count, uint32_t *members) {
    size_t word = 0;
    while (word + 1 < bitmap.count && bitmap.words[word + 1] >> 32 <= skip) {
        word++;
    }
    skip -= (uint32_t)(bitmap.words[word] >> 32);
    for (size_t listed = 0; listed < count; word++) {
        for (uint32_t bits = (uint32_t)bitmap.words[word]; bits != 0 && listed < count;
             bits &= bits - 1) {
            if (skip > 0) {
                skip--;
            } else {
                members[listed++] = (uint32_t)word * 32 + (uint32_t)__builtin_ctz(bits);
            }
        }
    }
}
