/* The edges that have reached their owner, filed by bucket but not yet sorted. An entry is an edge
 * as one of its ends sees it. Its key is that near end's place in the bucket, then the far end.
 *
 * A graph is never held twice. A bucket fills a chunk at a time, and neighbouring buckets draw
 * their chunks from one region, so memory is touched no faster than the read edges give theirs up.
 * The first region starts a region's length into the arrays, so sorted buckets can be written from
 * the front without reaching one that is yet to be read. The arrays then become an adjacency. */
#ifndef PG_GRAPH_ENTRIES_H
#define PG_GRAPH_ENTRIES_H

#include "graph/partition.h"

enum { PG_CHUNK_ENTRIES = 512 };

typedef struct {
    size_t first_chunk, end_chunk; /* its part of `chunks` */
    size_t region;
} pg_bucket;

typedef struct {
    uint32_t *low;  /* of the keys */
    uint16_t *high; /* NULL where keys have 32 bits at most */
    void *weights;
    pg_weight_form form;
    int near_bits, far_bits;

    size_t bucket_count;
    pg_bucket *buckets;
    size_t *next;        /* by bucket: the index after its last entry */
    size_t *chunks;      /* the index at which each starts */
    size_t *region_next; /* by region: where its next chunk will start */
} pg_entries;

/* Room for this rank's edges under their sources (PG_OUT), their targets (PG_IN) or both (PG_NBR).
 * The caller releases it with pg_entries_free, having set to NULL the arrays that it keeps. */
pg_entries pg_entries_create(const pg_partition *partition, pg_direction direction,
                             pg_weight_form form);
void pg_entries_free(pg_entries *entries);

/* Gives the bucket another chunk, and returns the index at which that starts. */
size_t pg_entries_open_chunk(const pg_entries *entries, size_t bucket);

/* The index for a bucket's next entry. */
PG_INLINE size_t pg_entries_take(const pg_entries *entries, size_t *next, size_t bucket) {
    size_t index = next[bucket];
    if (PG_UNLIKELY(index % PG_CHUNK_ENTRIES == 0)) {
        index = pg_entries_open_chunk(entries, bucket);
    }
    next[bucket] = index + 1;
    return index;
}

/* How many entries a bucket has. */
size_t pg_entries_count(const pg_entries *entries, size_t bucket);

#endif
