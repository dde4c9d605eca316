/* Sends each edge to the owners of its ends, who file it under the bucket of that end. */
#ifndef PG_GRAPH_SCATTER_H
#define PG_GRAPH_SCATTER_H

#include "graph/partition.h"

/* An entry is an edge as one of its ends sees it. `far` and `weights` become an adjacency's arrays,
 * so an entry costs only two bytes more than it will in the end. */
typedef struct {
    uint16_t *near; /* the own end's place in its bucket */
    uint32_t *far;  /* the other end, a vertex */
    void *weights;
    pg_weight_form form;
    int shift;
    size_t buckets;
    size_t *start, *end; /* of each own bucket's entries; there may be gaps between buckets */
} pg_entries;

/* Collective. Files edges under their sources (PG_OUT), their targets (PG_IN), or both (PG_NBR),
 * which files a self-loop once. With `skew`, a target sees the weight negated.
 * The result is for pg_entries_sort, which releases it. */
pg_entries pg_scatter(const pg_edges *edges, const pg_partition *partition, pg_direction direction,
                      bool skew);

#endif
