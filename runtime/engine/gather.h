/* Reading mirrored values along edge lists. On a sparse graph the time goes to cache
 * misses, and to mispredicting where each short list ends. So edges are taken a group at a time,
 * and a `dense` pass, which takes the vertices in order, asks for values before it needs them. */
#ifndef PG_ENGINE_GATHER_H
#define PG_ENGINE_GATHER_H

#include "engine/engine.h"

enum { PG_GROUP = 4, PG_GATHER_AHEAD = PG_SLOT_SLACK - PG_GROUP };

/* Past the list's end, the group's first edge is repeated. */
PG_INLINE size_t pg_edge_in_group(size_t first, size_t lane, size_t end) {
    return first + lane < end ? first + lane : first;
}

PG_INLINE void pg_read_ahead(const pg_adjacency *list, const void *values, ptrdiff_t size,
                             size_t edge) {
    if (list->scattered) {
        __builtin_prefetch((const char *)values + list->slot[edge + PG_GATHER_AHEAD] * size);
    }
}

PG_INLINE void pg_gather_ahead(const pg_adjacency *list, const void *values, ptrdiff_t size,
                               size_t group, bool dense) {
    if (dense) {
#pragma GCC unroll 4
        for (size_t lane = 0; lane < PG_GROUP; lane++) {
            pg_read_ahead(list, values, size, group + lane);
        }
    }
}

/* Half a group, which every processor has vectors for. */
typedef double pg_term_pair __attribute__((vector_size(16)));
typedef int64_t pg_mask_pair __attribute__((vector_size(16)));

/* The sum over own vertex u's list. A list is always added in the same order, so the plan cannot
 * make a settled sum flicker. */
PG_INLINE double pg_gather_sum(const pg_adjacency *list, const double *values, pg_slot u,
                               bool dense) {
    static const pg_mask_pair MASKS[PG_GROUP + 1][2] = {{{0, 0}, {0, 0}},
                                                        {{-1, 0}, {0, 0}},
                                                        {{-1, -1}, {0, 0}},
                                                        {{-1, -1}, {-1, 0}},
                                                        {{-1, -1}, {-1, -1}}};
    const size_t end = list->start[u + 1];
    const pg_slot *slots = list->slot;
    pg_term_pair total = {0, 0};
    size_t edge = list->start[u];
    for (; edge + PG_GROUP < end; edge += PG_GROUP) {
        pg_gather_ahead(list, values, sizeof *values, edge, dense);
        total += (pg_term_pair){values[slots[edge]], values[slots[edge + 1]]} +
                 (pg_term_pair){values[slots[edge + 2]], values[slots[edge + 3]]};
    }
    pg_gather_ahead(list, values, sizeof *values, edge, dense);
    /* A dense pass is about to read the values past the end anyway. */
    const size_t limit = dense ? SIZE_MAX : end;
    const pg_term_pair front = {values[slots[edge]],
                                values[slots[pg_edge_in_group(edge, 1, limit)]]};
    const pg_term_pair back = {values[slots[pg_edge_in_group(edge, 2, limit)]],
                               values[slots[pg_edge_in_group(edge, 3, limit)]]};
    total += (pg_term_pair)((pg_mask_pair)front & MASKS[end - edge][0]) +
             (pg_term_pair)((pg_mask_pair)back & MASKS[end - edge][1]);
    return total[0] + total[1];
}

#endif
