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

/* A pass over all vertices can take them a block at a time. */
enum { PG_BLOCK = 1024 };

typedef struct {
    pg_slot from, to;
} pg_block;

PG_INLINE pg_block pg_block_at(pg_slot from, pg_slot end) {
    return (pg_block){from, end - from > PG_BLOCK ? from + PG_BLOCK : end};
}

#define PG_EACH_BLOCK(block, begin, end)                                                           \
    for (pg_block block = pg_block_at(begin, end); (block).from < (block).to;                      \
         (block) = pg_block_at((block).to, end))

/* Lists a block's vertices that have not stopped, without a branch to mispredict. */
pg_slots pg_block_running(pg_block block, const bool *stopped, pg_slot room[PG_BLOCK]);

typedef struct {
    bool sparse;         /* false: every vertex, and the rest is idle */
    pg_slot count, most; /* at `most`, it fills */
    pg_slot *items, *taken;
    uint64_t *marks;
} pg_frontier;

PG_INLINE void pg_frontier_add(pg_frontier *frontier, pg_slot slot) {
    uint64_t bit = (uint64_t)1 << (slot & 63);
    if (frontier->sparse && (frontier->marks[slot >> 6] & bit) == 0) {
        frontier->marks[slot >> 6] |= bit;
        frontier->items[frontier->count++] = slot;
        frontier->sparse = frontier->count < frontier->most;
    }
}

PG_INLINE void pg_frontier_fill(pg_frontier *frontier) {
    frontier->sparse = false;
}

/* Empties the frontier, and returns what it held, which is good until the next call. */
pg_slots pg_frontier_take(pg_frontier *frontier);

/* How many of some slots are worth listing. Past that, a pass over all of them is cheaper. */
size_t pg_worth_listing(size_t slots);

#endif
