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

PG_INLINE void sort_items(char **items, char *spare, size_t count, uint64_t mask, size_t size) {
    const Plan plan = plan_for(mask, count);
    const size_t digits = (size_t)1 << plan.width;
    size_t tally[(size_t)1 << WIDEST];
    char *place[(size_t)1 << WIDEST];
    char *from = *items;
    memset(tally, 0, digits * sizeof *tally);
    for (size_t i = 0; i < count; i++) {
        tally[(pg_item_key(from + i * size, size) >> plan.shift[0]) & (digits - 1)]++;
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
            uint64_t key = pg_item_key(item, size);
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

void *pg_radix_sort(void *items, void *spare, size_t count, size_t size, uint64_t mask) {
    char *result = items;
    if (count > 1 && mask != 0) {
        sort_tuned(&result, spare, count, mask, size);
    }
    return result;
}

PG_INLINE bool insert_each(char *items, size_t count, size_t size, size_t budget) {
    size_t moves = 0;
    for (size_t i = 1; i < count && moves <= budget; i++) {
        char *place = items + i * size;
        const uint64_t key = pg_item_key(place, size);
        if (pg_item_key(place - size, size) > key) {
            pg_keyed item;
            memcpy(&item, place, size);
            for (; place > items && pg_item_key(place - size, size) > key; place -= size, moves++) {
                memcpy(place, place - size, size);
            }
            memcpy(place, &item, size);
        }
    }
    return moves <= budget;
}

bool pg_insertion_sort(void *items, size_t count, size_t size, size_t budget) {
    if (size == sizeof(uint32_t)) {
        return insert_each(items, count, sizeof(uint32_t), budget);
    }
    return size == sizeof(uint64_t) ? insert_each(items, count, sizeof(uint64_t), budget)
                                    : insert_each(items, count, sizeof(pg_keyed), budget);
}
