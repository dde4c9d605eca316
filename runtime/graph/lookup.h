/* Finds vertices by id, wherever they live, without a directory: ids ascend with the ranks, so the
 * first id of each rank tells which one to ask. */
#ifndef PG_GRAPH_LOOKUP_H
#define PG_GRAPH_LOOKUP_H

#include "graph/graph.h"
#include "graph/keys.h"

typedef struct {
    const pg_graph *graph;
    pg_keys firsts; /* the first id of each rank that has vertices */
    int *ranks;     /* those ranks */
} pg_lookup;

/* Collective. The caller releases the result with pg_lookup_free. */
pg_lookup pg_lookup_create(const pg_graph *graph);
void pg_lookup_free(pg_lookup *lookup);

/* The only rank that can own a vertex with this key. */
int pg_lookup_owner(const pg_lookup *lookup, pg_key key);
/* Collective. The vertex of each key, or -1, as a pg_array for the caller to release. */
pg_vertex *pg_lookup_find(const pg_lookup *lookup, const pg_keys *keys);

#endif
