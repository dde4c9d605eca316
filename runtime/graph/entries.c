/* Lays out the regions. Every bucket's size is known beforehand, from the partition. */
#include "graph/entries.h"

#include "core/memory.h"
#include "graph/weights.h"

#include <math.h>
#include <stdlib.h>

enum { HUGE_PAGE_CHUNKS = (2 << 20) / (PG_CHUNK_ENTRIES * sizeof(uint32_t)) };

/* Returns the number of chunks in all. */
static size_t reserve_chunks(pg_entries *entries, const pg_partition *partition,
                             pg_direction direction) {
    size_t chunks = 0;
    for (size_t bucket = 0; bucket < entries->bucket_count; bucket++) {
        const uint64_t *ends = &partition->ends[2 * (partition->first + bucket)];
        uint64_t count = (direction != PG_IN ? ends[0] : 0) + (direction != PG_OUT ? ends[1] : 0);
        entries->buckets[bucket] = (pg_bucket){.first_chunk = chunks, .end_chunk = chunks};
        chunks += (count + PG_CHUNK_ENTRIES - 1) / PG_CHUNK_ENTRIES;
    }
    return chunks;
}

/* Each region has a huge page half filled, and the lead is as long as a region, so the least is
 * wasted where there are as many regions as each has pages. Returns the lead, in chunks. */
static size_t lay_regions(pg_entries *entries, size_t chunks) {
    const size_t wanted = (size_t)sqrt((double)chunks * HUGE_PAGE_CHUNKS);
    size_t *starts = entries->region_next;
    size_t region = 0;
    size_t lead = 0;
    for (size_t bucket = 0; bucket < entries->bucket_count; bucket++) {
        pg_bucket *at = &entries->buckets[bucket];
        if (at->first_chunk - starts[region] > wanted) {
            starts[++region] = at->first_chunk;
        }
        at->region = region;
        size_t end = bucket + 1 < entries->bucket_count ? at[1].first_chunk : chunks;
        lead = end - starts[region] > lead ? end - starts[region] : lead;
    }
    for (size_t i = 0; i <= region; i++) {
        starts[i] = (lead + starts[i]) * PG_CHUNK_ENTRIES;
    }
    return lead;
}

pg_entries pg_entries_create(const pg_partition *partition, pg_direction direction,
                             pg_weight_form form) {
    const size_t count = partition->count;
    pg_entries entries = {.form = form,
                          .near_bits = partition->shift,
                          .far_bits = partition->vertex_bits,
                          .bucket_count = count,
                          .buckets = pg_alloc(count, sizeof(pg_bucket)),
                          .next = pg_alloc(count, sizeof(size_t)),
                          .region_next = pg_alloc(count + 1, sizeof(size_t))};
    size_t chunks = reserve_chunks(&entries, partition, direction);
    size_t room = (lay_regions(&entries, chunks) + chunks) * PG_CHUNK_ENTRIES;
    entries.chunks = pg_array(chunks, sizeof *entries.chunks);
    entries.low = pg_array(room, sizeof *entries.low);
    if (entries.near_bits + entries.far_bits > 32) {
        entries.high = pg_array(room, sizeof *entries.high);
    }
    entries.weights = pg_weights_create(form, room);
    return entries;
}

void pg_entries_free(pg_entries *entries) {
    pg_array_free(entries->low);
    pg_array_free(entries->high);
    pg_array_free(entries->weights);
    pg_array_free(entries->chunks);
    free(entries->buckets);
    free(entries->next);
    free(entries->region_next);
    *entries = (pg_entries){0};
}

size_t pg_entries_open_chunk(const pg_entries *entries, size_t bucket) {
    pg_bucket *at = &entries->buckets[bucket];
    size_t index = entries->region_next[at->region];
    entries->region_next[at->region] += PG_CHUNK_ENTRIES;
    entries->chunks[at->end_chunk++] = index;
    return index;
}

size_t pg_entries_count(const pg_entries *entries, size_t bucket) {
    const pg_bucket *at = &entries->buckets[bucket];
    size_t unused = -entries->next[bucket] % PG_CHUNK_ENTRIES;
    return (at->end_chunk - at->first_chunk) * PG_CHUNK_ENTRIES - unused;
}
