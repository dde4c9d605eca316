/* Sends each edge to the owners of its ends, who file it under the bucket of that end. */
#ifndef PG_GRAPH_SCATTER_H
#define PG_GRAPH_SCATTER_H

#include "graph/entries.h"

/* Collective. PG_NBR files a self-loop once, and in a skew graph negates the weight that a target
 * sees. With `consume`, each block of edges is released as soon as it has been sent.
 * The result is for pg_entries_sort, which releases it. */
pg_entries pg_scatter(const pg_graph *graph, pg_edges *edges, const pg_partition *partition,
                      pg_direction direction, bool consume);

#endif
