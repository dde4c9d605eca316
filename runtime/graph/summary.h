/* Figures about the whole graph, from one of its lists. */
#ifndef PG_GRAPH_SUMMARY_H
#define PG_GRAPH_SUMMARY_H

#include "graph/graph.h"

/* Both are collective. `list` has every edge, and still holds vertices in place of slots. */

/* Sets the graph's edges, least_weight and greatest_weight. `self_loops` counts this rank's. */
void pg_summarize(pg_graph *graph, const pg_adjacency *list, uint64_t self_loops);
/* See pg_load_report. Checkpoints store it, so it must not change from one release to the next. */
uint64_t pg_fingerprint(const pg_graph *graph, const pg_adjacency *list, pg_direction direction);

#endif
