/* What a rank knows of the vertices' ids: those of its own, and with a directory, all integers. */
#ifndef PG_GRAPH_IDS_H
#define PG_GRAPH_IDS_H

#include "graph/numbering.h"

struct pg_ids {
    pg_keys names; /* of own vertices */

    /* Integers, of `count` vertices from `first`. With neither array they are contiguous. */
    pg_vertex first, count;
    bool all_known;    /* of every vertex; the same on all ranks */
    int64_t least;     /* of the whole graph */
    uint32_t *offsets; /* from `least` */
    int64_t *numbers;

    pg_vertex *guide; /* part p of the range has the vertices guide[p] to guide[p + 1] - 1 */
    int guide_shift;
};

/* pg_graph_id, inline. */
PG_INLINE int64_t pg_ids_number(const pg_ids *ids, pg_vertex vertex) {
    if (ids->offsets != NULL) {
        return ids->least + ids->offsets[vertex - ids->first];
    }
    return ids->numbers != NULL ? ids->numbers[vertex - ids->first] : ids->least + vertex;
}

/* Collective. Takes over the numbering, and sets graph->ids. The graph's ranges are ready. */
void pg_ids_create(pg_graph *graph, pg_numbering *numbering, bool directory);
void pg_ids_free(pg_ids *ids);

/* An own vertex's id as a key. It lives in `storage` or in the graph. */
pg_key pg_ids_key(const pg_graph *graph, pg_slot own, uint64_t storage[2]);
/* The slot of the own vertex with this key, or -1. */
pg_slot pg_ids_find_own(const pg_graph *graph, pg_key key);

/* Appends the id that has this key, as the input wrote it. */
void pg_put_key(const pg_graph *graph, pg_key key, pg_buffer *out);

#endif
