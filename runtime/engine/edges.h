/* Views of the loaded edge lists that only some programs need, each built on first use. */
#ifndef PG_ENGINE_EDGES_H
#define PG_ENGINE_EDGES_H

#include "engine/engine.h"

PG_INLINE pg_int pg_degree(pg_direction direction, pg_slot own) {
    const uint32_t *start = pg.graph.lists[direction].start;
    return start[own + 1] - start[own];
}

/* An own vertex's edges as a value that lasts for the run. `edge` is pg_type_edge, or
 * pg_type_vertex in a program where no weight can show. */
pg_list pg_edge_list(pg_direction direction, pg_slot own, const pg_type *edge);
/* Fills a field with the edges of every own vertex. */
void pg_load_edge_lists(pg_direction direction, pg_column *field);

/* Who has a slot in their list: the transpose of an adjacency. */
typedef struct {
    const pg_adjacency *own_rows; /* for own slots; may also name mirrors, to be passed over */
    pg_adjacency built;           /* for the other slots; `start` is indexed by slot */
} pg_readers;

typedef struct {
    const pg_adjacency *list;
    uint32_t begin, end;
} pg_row;

const pg_readers *pg_readers_along(pg_direction direction);
/* About what building them would still cost, in edge visits; 0 once they exist. */
double pg_readers_cost(pg_direction direction);

/* How many readers a slot has, or a guess where it would take building them to know. */
double pg_readers_expected(pg_direction direction, pg_slot slot);

PG_INLINE pg_row pg_readers_of(const pg_readers *readers, pg_slot slot) {
    const pg_adjacency *list = pg_is_own(&pg.graph, slot) ? readers->own_rows : &readers->built;
    return (pg_row){list, list->start[slot], list->start[slot + 1]};
}

PG_INLINE pg_direction pg_reverse(pg_direction direction) {
    if (direction == PG_NBR) {
        return PG_NBR;
    }
    return direction == PG_IN ? PG_OUT : PG_IN;
}

/* Forgets the views. */
void pg_edges_stop(void);

#endif
