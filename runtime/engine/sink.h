/* Remote writes. Those for one target combine in a cell at the sender, and the cells of all ranks
 * combine at the target's owner. What a cell is, and how two combine, is the program's business. */
#ifndef PG_ENGINE_SINK_H
#define PG_ENGINE_SINK_H

#include "engine/table.h"

typedef struct {
    /* Set by the program. */
    int channel;
    const pg_type *type; /* what a cell starts with, which is what travels */
    size_t size;         /* of a cell */
    bool combines;

    pg_table table;
    char *cells;
    size_t capacity;
    pg_arena heap; /* for lists in cells */
    pg_cursor in;
    int next_rank;
} pg_sink;

void pg_sink_begin(pg_sink *sink);
void *pg_sink_new_cell(pg_sink *sink, pg_vertex target, bool *fresh);

/* The cell of a finite target, good until the next call. A `fresh` one is not initialized. */
PG_INLINE void *pg_sink_cell(pg_sink *sink, pg_vertex target, size_t size, bool *fresh) {
    if (PG_LIKELY(pg_table_marked(&sink->table, target))) {
        *fresh = false;
        return sink->cells + pg_table_offset(&sink->table, target) * size;
    }
    return pg_sink_new_cell(sink, target, fresh);
}

void pg_sink_send(pg_sink *sink);

/* Reads the next cell that another rank sent. False when there are no more. */
bool pg_sink_next(pg_sink *sink, pg_vertex *target, void *cell);

void pg_sink_free(pg_sink *sink);

#endif
