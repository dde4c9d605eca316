/* Who owns which vertex. Vertices are grouped into equal buckets, whose edges fit a cache, and each
 * rank gets a run of whole buckets of about the same cost. */
#ifndef PG_GRAPH_PARTITION_H
#define PG_GRAPH_PARTITION_H

#include "graph/edges.h"

/* A vertex's place in its bucket takes 16 bits at most. */
enum { PG_WIDEST_BUCKET = 16 };

typedef struct {
    int shift; /* a vertex's bucket is vertex >> shift */
    int vertex_bits;
    size_t buckets;
    uint64_t *ends;      /* of all ranks: [2b] sources and [2b + 1] targets lie in bucket b */
    uint32_t *owner;     /* by bucket */
    size_t first, count; /* this rank's buckets */
} pg_partition;

/* Collective. Sets the graph's bounds, first and own from its vertices and the numbered edges.
 * The caller releases the result with pg_partition_free. */
pg_partition pg_partition_create(pg_graph *graph, const pg_edges *edges);
void pg_partition_free(pg_partition *partition);

#endif
