/* Gives a slot to every remote vertex that a rank's lists name, and tells the owners. */
#ifndef PG_GRAPH_MIRRORS_H
#define PG_GRAPH_MIRRORS_H

#include "graph/graph.h"

/* Collective. Turns the vertices in the first `list_count` lists into slots, and sets the graph's
 * low, high, vertex_of, slot_bounds, exports and export_bounds. */
void pg_mirrors_create(pg_graph *graph, int list_count);
void pg_mirrors_free(pg_graph *graph);

#endif
