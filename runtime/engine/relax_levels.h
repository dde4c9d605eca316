/* The wide levels of a breadth-first search, one at a time, on bitmaps. All calls are collective.
 */
#ifndef PG_ENGINE_RELAX_LEVELS_H
#define PG_ENGINE_RELAX_LEVELS_H

#include "engine/relax_queue.h"

#define PG_UNREACHED UINT32_MAX

/* `hops` is by slot, and right up to `level`; what lies beyond is forgotten. The search lasts while
 * its frontier has `least_edges`. An exchange follows. */
void pg_levels_start(uint32_t *hops, uint32_t level, uint64_t least_edges);
/* Returns true if an exchange and another step follow. Otherwise it has sent nothing, and has left
 * its frontier in the queue. */
bool pg_levels_step(pg_queue *queue);

#endif
