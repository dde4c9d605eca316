/* A set of own vertices that costs what it holds: a work list, with a mark against repeats.
 * A zeroed frontier holds every vertex, which is how all remembered work starts. */
#ifndef PG_ENGINE_FRONTIER_H
#define PG_ENGINE_FRONTIER_H

#include "graph/graph.h"

/* Some slots. Where `items` is NULL they are 0 to count - 1. */
typedef struct {
    const pg_slot *items;
    pg_slot count;
} pg_slots;

PG_INLINE pg_slot pg_slot_at(pg_slots span, pg_slot i) {
    return span.items != NULL ? span.items[i] : i;
}

/* Loops with `slot` over some slots. */
#define PG_EACH(slot, some)                                                                        \
    for (pg_slot slot = 0, nth = 0; nth < (some).count && ((slot) = pg_slot_at(some, nth), 1);     \
         nth++)

typedef struct {
    bool sparse; /* false: every vertex, and the rest is idle */
    pg_slot count;
    pg_slot *items, *taken;
    uint64_t *marks;
} pg_frontier;

PG_INLINE void pg_frontier_add(pg_frontier *frontier, pg_slot slot) {
    uint64_t bit = (uint64_t)1 << (slot & 63);
    if (frontier->sparse && (frontier->marks[slot >> 6] & bit) == 0) {
        frontier->marks[slot >> 6] |= bit;
        frontier->items[frontier->count++] = slot;
    }
}

PG_INLINE void pg_frontier_fill(pg_frontier *frontier) {
    frontier->sparse = false;
}

/* Empties the frontier, and returns what it held, which is good until the next call. */
pg_slots pg_frontier_take(pg_frontier *frontier);

/* The slots that a pass changed. Once it is full, it says only that too many changed to list, and
 * costs nothing more. */
typedef struct {
    pg_slot *slots;
    void *values; /* a value for each entry, or NULL */
    size_t capacity, count;
} pg_changes;

/* How many places a log for `slots` slots has; a `whole` one is never full. */
size_t pg_changes_capacity(size_t slots, bool whole);
/* An empty log of own vertices, in the memory of `store`. One with values is whole. It is passed by
 * value so that a pass can keep it in registers. */
pg_changes pg_changes_open(pg_changes *store, size_t value_size);

PG_INLINE bool pg_changes_full(const pg_changes *changes) {
    return changes->count == changes->capacity;
}

/* Stores the slot in any case, since whether it changed is hard to predict. */
PG_INLINE void pg_changes_note(pg_changes *changes, pg_slot slot, bool changed) {
    if (!pg_changes_full(changes)) {
        changes->slots[changes->count] = slot;
        changes->count += changed;
    }
}

void pg_frontier_add_changes(pg_frontier *frontier, pg_changes changes);

#endif
