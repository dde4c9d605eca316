/* The edges that one rank has read, at eight bytes each and their weights.
 *
 * An end is a 32-bit code. While all ids are integers within 2^32 of each other, the code is the
 * id's low half; otherwise it comes from a table of keys. Numbering turns codes into vertices. */
#ifndef PG_GRAPH_EDGES_H
#define PG_GRAPH_EDGES_H

#include "graph/graph.h"
#include "graph/key_table.h"
#include "io/reader.h"

typedef struct {
    uint32_t *sources, *targets; /* the two halves of one array */
    void *weights;
    size_t count, capacity; /* in edges */
} pg_edge_block;

typedef struct {
    pg_edge_block *blocks;
    size_t block_count;
    uint64_t count;
    pg_weight_form form;
    pg_buffer loose; /* the codes of vertices that exist whether or not an edge names them */

    bool keyed;              /* codes come from `table` */
    int64_t least, greatest; /* of the ids, while not keyed; crossed where there are none */
    pg_key_table table;
} pg_edges;

pg_edges pg_edges_create(void);
void pg_edges_free(pg_edges *edges);
/* Leaves the block empty. */
void pg_edge_block_free(pg_edge_block *block);

/* Adds the batch's edges and vertices. */
void pg_edges_add(pg_edges *edges, const pg_batch *batch, bool named);
/* Adds vertices with integer ids. */
void pg_edges_add_loose(pg_edges *edges, const int64_t *ids, size_t count);

/* Gives every id read so far, and all later ones, a code from the table. */
void pg_edges_make_keyed(pg_edges *edges);
/* Changes to a form that is no narrower. */
void pg_edges_widen(pg_edges *edges, pg_weight_form form);

typedef struct {
    uint32_t *codes;
    size_t count;
} pg_code_span;

/* The ends of all edges lie in this many spans. The one after them holds the loose vertices. */
PG_INLINE size_t pg_edges_spans(const pg_edges *edges) {
    return 2 * edges->block_count;
}

/* Sources have the even indices, and targets the odd ones. */
pg_code_span pg_edges_span(const pg_edges *edges, size_t index);

#endif
