/* random(): a hash of where and when the call is made, in the program's own terms.
 *
 * A draw starts from the seed, and mixes in, in this order:
 *   - the number of the call in the source;
 *   - the key of the running vertex (pg_graph_key), or 0 outside any;
 *   - the `iteration` of each loop around the call, outermost first (an `until` is in its loop);
 *   - the position, from 0, in each `for` and generator around the call, outermost first.
 * Inside a comprehension over V, its own vertex is the running one, and only the generators after
 * V count. */
#ifndef PG_VALUE_RANDOM_H
#define PG_VALUE_RANDOM_H

#include "core/fatal.h"

/* The constants are those of the SplitMix64 finalizer. */
PG_INLINE uint64_t pg_random_mix(uint64_t draw, uint64_t part) {
    uint64_t bits = (draw + 0x9e3779b97f4a7c15U) * 0xbf58476d1ce4e5b9U + part;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

PG_INLINE double pg_random_float(uint64_t draw) {
    return (double)(draw >> 11) * 0x1p-53;
}

#endif
