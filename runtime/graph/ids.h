/* What a rank knows of the vertices' ids: those of its own, and with a directory, all integers. */
#ifndef PG_GRAPH_IDS_H
#define PG_GRAPH_IDS_H

#include "graph/numbering.h"
#include "io/number.h"

/* Collective. Takes over the numbering, and sets graph->ids. The graph's ranges are ready. */
void pg_ids_create(pg_graph *graph, pg_numbering *numbering, bool directory);
void pg_ids_free(pg_ids *ids);

/* Whether pg_graph_id knows every vertex. The same on all ranks. */
bool pg_ids_all_known(const pg_graph *graph);
/* An own vertex's id as a key. It lives in `storage` or in the graph. */
pg_key pg_ids_key(const pg_graph *graph, pg_slot own, uint64_t storage[2]);
/* The slot of the own vertex with this key, or -1. */
pg_slot pg_ids_find_own(const pg_graph *graph, pg_key key);

PG_INLINE void pg_put_id(int64_t id, pg_buffer *out) {
    char *room = pg_buffer_reserve(out, PG_NUMBER_ROOM);
    out->size += (size_t)(pg_put_integer(room, id) - room);
}

/* Appends the id that has this key, as the input wrote it. */
void pg_put_key(const pg_graph *graph, pg_key key, pg_buffer *out);

#endif
