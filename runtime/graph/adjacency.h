/* Sorted lists of edges. Until mirrors are placed, `slot` holds vertices. */
#ifndef PG_GRAPH_ADJACENCY_H
#define PG_GRAPH_ADJACENCY_H

#include "graph/entries.h"

/* Takes over the entries of the graph's own vertices. Unless repeats are kept, the lightest of
 * them stays. Counts the self-loops that remain. */
pg_adjacency pg_entries_sort(pg_entries *entries, const pg_graph *graph, bool keep_repeats,
                             uint64_t *self_loops);

/* Each neighbour of either list once, with its least weight. */
pg_adjacency pg_adjacency_unite(const pg_adjacency *a, const pg_adjacency *b, pg_slot own);

/* Releases what the need does not cover. */
void pg_adjacency_trim(pg_adjacency *list, pg_need need);

#endif
