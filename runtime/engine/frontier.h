/* A set of own vertices that costs what it holds: a work list, with a mark against repeats.
 * A zeroed frontier holds every vertex, which is how all remembered work starts. */
#ifndef PG_ENGINE_FRONTIER_H
#define PG_ENGINE_FRONTIER_H

#include "graph/graph.h"

typedef struct {
    bool sparse; /* false: every vertex, and the rest is idle */
    pg_slot count;
    pg_slot *items;
    uint64_t *marks;
} pg_frontier;

#endif
