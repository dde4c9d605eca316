/* Reductions over V. Each rank folds its vertices into a cell, sends that to all, and merges what
 * it gets in rank order, so that all ranks hold the same result to the last bit. */
#ifndef PG_ENGINE_AGGREGATE_H
#define PG_ENGINE_AGGREGATE_H

#include "engine/frontier.h"
#include "value/fault.h"

typedef struct {
    /* Set by the program. */
    int channel;         /* it uses the next one too */
    const pg_type *type; /* what a cell starts with, which is what travels */
    size_t size;         /* of a cell */
    /* Sets the cell to the fold of own slots from to to - 1, which may be none. */
    void (*fold)(void *cell, pg_slot from, pg_slot to);
    void (*merge)(void *cell, const void *other);
    bool watched; /* `dirty` is kept up, and cells are flat */

    pg_arena heap;     /* for lists in cells */
    pg_buffer failure; /* the message of a fault, held until the result is read; or empty */
    pg_frontier dirty;
    char *tree; /* cells for blocks of vertices, for blocks of those, and so on */
    bool tree_current;
} pg_aggregate;

void pg_aggregate_send(pg_aggregate *aggregate);
/* Sets `total` to the merged cells. */
void pg_aggregate_receive(pg_aggregate *aggregate, void *total);
/* Holds any fault of the result itself. Returns whether the aggregate has failed. */
bool pg_aggregate_settle(pg_aggregate *aggregate);

/* Raises the held fault, where the program reads the result. */
PG_INLINE void pg_aggregate_check(const pg_aggregate *aggregate, pg_site site) {
    if (PG_UNLIKELY(aggregate->failure.size > 0)) {
        pg_fail_with(site, PG_FAULT_RELAYED, aggregate->failure.data);
    }
}

void pg_aggregate_free(pg_aggregate *aggregate);

#endif
