/* Numbers the distinct keys of all ranks in ascending order, without gathering them anywhere. */
#ifndef PG_GRAPH_KEY_MERGE_H
#define PG_GRAPH_KEY_MERGE_H

#include "graph/keys.h"
#include "value/value.h"

/* The keys of the vertices from `first` on. The ranks' runs follow each other in rank order. */
typedef struct {
    pg_keys keys;
    pg_vertex first;
} pg_key_run;

/* Collective. Takes over this rank's distinct keys, and returns the vertex of each, as a pg_array.
 * The caller releases that and run->keys. */
uint32_t *pg_keys_number(pg_keys *keys, pg_key_run *run, pg_vertex *vertices);

/* Collective. Takes over the run, and returns the keys of the vertices that this rank owns. */
pg_keys pg_keys_deliver(pg_key_run *run, const pg_vertex *bounds);

#endif
