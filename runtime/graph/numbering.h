/* Numbers the vertices from 0 in ascending order of id. */
#ifndef PG_GRAPH_NUMBERING_H
#define PG_GRAPH_NUMBERING_H

#include "graph/bitmap.h"
#include "graph/edges.h"
#include "graph/key_merge.h"

typedef enum {
    PG_IDS_CONTIGUOUS, /* vertex v has the id least + v */
    PG_IDS_COMPACT,    /* every rank has a bitmap of id - least */
    PG_IDS_KEYED,      /* names or sparse integers; each rank has a run of them */
} pg_numbering_kind;

typedef struct {
    pg_numbering_kind kind;
    pg_vertex vertices;
    int64_t least;
    pg_bitmap present;
    pg_key_run run;
} pg_numbering;

/* Collective. Replaces the codes in the edges' blocks with vertices. The ids 1 to `declared` exist
 * too. The result is for pg_ids_create, which releases it. */
pg_numbering pg_number_vertices(pg_edges *edges, uint64_t declared);

#endif
