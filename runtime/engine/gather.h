/* Reductions of one mirrored value over an edge list. On a sparse graph their time goes to cache
 * misses, and to mispredicting where each short list ends. */
#ifndef PG_ENGINE_GATHER_H
#define PG_ENGINE_GATHER_H

#include "engine/engine.h"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

/* A reducer that does not mind repeats takes this many edges at a time, and repeats the last. */
enum { PG_GROUP = 4 };

PG_INLINE size_t pg_edge_in_group(size_t first, size_t lane, size_t end) {
    return first + lane < end ? first + lane : end - 1;
}

/* For a float sum, fetching and adding are done apart. Values are fetched for a block of edges in a
 * loop without a branch, so many cache misses are in flight at once. With AVX-512 a short list is
 * then added in one masked step. A list is always added in the same order, however it was fetched,
 * so the plan cannot make a settled sum flicker. */
enum { PG_GATHER_BLOCK = 512, PG_GATHER_LANES = 8 };

/* Good for one pass. It starts with `terms` set and the rest zero. */
typedef struct {
    double *terms;     /* PG_GATHER_BLOCK of them */
    size_t begin, end; /* the edges whose values they are */
    size_t next;       /* where the last list ended */
} pg_gather;

void pg_gather_fetch(double *terms, const double *values, const pg_slot *slots, size_t count);

/* The values of up to PG_GATHER_LANES edges from `edge` on, which end by `limit`. */
PG_INLINE const double *pg_gather_at(pg_gather *gather, const pg_slot *slots, const double *values,
                                     size_t edge, size_t limit) {
    bool beyond = edge + PG_GATHER_LANES > gather->end && gather->end < limit;
    if (PG_UNLIKELY(beyond || edge < gather->begin)) {
        gather->begin = edge;
        gather->end = limit - edge < PG_GATHER_BLOCK ? limit : edge + PG_GATHER_BLOCK;
        pg_gather_fetch(gather->terms, values, slots + edge, gather->end - edge);
    }
    return gather->terms + (edge - gather->begin);
}

/* The sum over own vertex u's list. A `dense` pass takes the vertices in order, so it may fetch for
 * those that follow. */
PG_INLINE double pg_gather_sum(pg_gather *gather, const pg_adjacency *list, const double *values,
                               pg_slot u, bool dense) {
    size_t edge = list->start[u];
    const size_t end = list->start[u + 1];
    const size_t limit = dense && edge == gather->next ? list->start[pg.graph.own] : end;
    gather->next = end;

#ifdef __AVX512F__
    __m512d lanes = _mm512_setzero_pd();
    for (; edge + PG_GATHER_LANES < end; edge += PG_GATHER_LANES) {
        lanes += _mm512_loadu_pd(pg_gather_at(gather, list->slot, values, edge, limit));
    }
    lanes += _mm512_maskz_loadu_pd((__mmask8)((1U << (end - edge)) - 1),
                                   pg_gather_at(gather, list->slot, values, edge, limit));
    return _mm512_reduce_add_pd(lanes);
#else
    double total = 0;
    for (; edge < end; edge++) {
        total += *pg_gather_at(gather, list->slot, values, edge, limit);
    }
    return total;
#endif
}

#endif
