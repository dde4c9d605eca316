/* Least significant digit first. Digits are as few as the mask allows and of equal width, and each
 * pass counts the next digit while it moves the items. */
#include "graph/radix.h"

#include "graph/tuned.h"

#include <string.h>

enum { WIDEST = 11, NARROWEST = 4, MOST_PASSES = 64 / NARROWEST };

typedef struct {
    int passes, width;
    int shift[MOST_PASSES + 1];
} Plan;

static Plan plan_with(uint64_t mask, int width) {
    Plan plan = {.width = width};
    while (mask != 0) {
        int shift = __builtin_ctzll(mask);
        plan.shift[plan.passes++] = shift;
        mask &= ~((((uint64_t)1 << width) - 1) << shift);
    }
    return plan;
}

/* A digit has no more values than there are items, or the counters would cost more than they do. */
static Plan plan_for(uint64_t mask, size_t count) {
    int width = pg_bit_width(count);
    width = width > WIDEST ? WIDEST : width < NARROWEST ? NARROWEST : width;
    Plan plan = plan_with(mask, width);
    while (plan.width > NARROWEST && plan_with(mask, plan.width - 1).passes == plan.passes) {
        plan = plan_with(mask, plan.width - 1);
    }
    return plan;
}

PG_INLINE uint64_t key_of(const char *item, size_t size) {
    return size == sizeof(uint32_t) ? *(const uint32_t *)item : *(const uint64_t *)item;
}

PG_INLINE void sort_items(char **items, char *spare, size_t count, uint64_t mask, size_t size) {
    const Plan plan = plan_for(mask, count);
    const size_t digits = (size_t)1 << plan.width;
    size_t tally[(size_t)1 << WIDEST];
    char *place[(size_t)1 << WIDEST];
    char *from = *items;
    memset(tally, 0, digits * sizeof *tally);
    for (size_t i = 0; i < count; i++) {
        tally[(key_of(from + i * size, size) >> plan.shift[0]) & (digits - 1)]++;
    }
    for (int pass = 0; pass < plan.passes; pass++) {
        char *next = spare;
        for (size_t digit = 0; digit < digits; digit++) {
            place[digit] = next;
            next += tally[digit] * size;
            tally[digit] = 0;
        }
        const int shift = plan.shift[pass];
        const int ahead = plan.shift[pass + 1];
        const int last = pass + 1 == plan.passes;
        for (const char *item = from; item < from + count * size; item += size) {
            uint64_t key = key_of(item, size);
            char **cursor = &place[(key >> shift) & (digits - 1)];
            char *room = *cursor;
            *cursor = room + size;
            memcpy(room, item, size);
            if (!last) {
                tally[(key >> ahead) & (digits - 1)]++;
            }
        }
        *items = spare;
        spare = from;
        from = *items;
    }
}

PG_INLINE void sort_any(char **items, char *spare, size_t count, uint64_t mask, size_t size) {
    if (size == sizeof(uint32_t)) {
        sort_items(items, spare, count, mask, sizeof(uint32_t));
    } else if (size == sizeof(uint64_t)) {
        sort_items(items, spare, count, mask, sizeof(uint64_t));
    } else {
        sort_items(items, spare, count, mask, sizeof(pg_keyed));
    }
}

PG_TUNED(sort_tuned, sort_any,
         (char **items, char *spare, size_t count, uint64_t mask, size_t size),
         (items, spare, count, mask, size))

static void *sorted(void *items, void *spare, size_t count, uint64_t mask, size_t size) {
    char *result = items;
    if (count > 1) {
        sort_tuned(&result, spare, count, mask, size);
    }
    return result;
}

uint32_t *pg_radix_sort32(uint32_t *items, uint32_t *spare, size_t count, uint64_t mask) {
    return sorted(items, spare, count, mask, sizeof *items);
}

uint64_t *pg_radix_sort64(uint64_t *items, uint64_t *spare, size_t count, uint64_t mask) {
    return sorted(items, spare, count, mask, sizeof *items);
}

pg_keyed *pg_radix_sort_keyed(pg_keyed *items, pg_keyed *spare, size_t count, uint64_t mask) {
    return sorted(items, spare, count, mask, sizeof *items);
}
