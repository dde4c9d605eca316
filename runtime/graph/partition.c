/* Contiguous ranges, balanced by edges and a cost for each vertex. */
#include "graph/partition.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/radix.h"

enum {
    VERTEX_COST = 4,        /* in list entries */
    BUCKET_ENTRIES = 32768, /* what a bucket should hold, so that sorting it stays in cache */
    FEWEST_BUCKETS = 64,    /* on a rank, for balance */
    MOST_BUCKETS = 8192,    /* on a rank, so that the lines being filled stay in cache */
};

/* Somewhat more buckets are worth having if an entry's key then fits 32 bits. */
static int choose_shift(uint64_t vertices, int vertex_bits, uint64_t edges) {
    const uint64_t share = vertices / (uint64_t)pg_ranks();
    uint64_t wanted = 2 * edges / BUCKET_ENTRIES / (uint64_t)pg_ranks();
    wanted = wanted < FEWEST_BUCKETS ? FEWEST_BUCKETS : wanted;
    wanted = wanted > MOST_BUCKETS / 4 ? MOST_BUCKETS / 4 : wanted;
    int shift = 0;
    while (shift < PG_WIDEST_BUCKET && share >> (shift + 1) >= wanted) {
        shift++;
    }
    const int fitting = 32 - vertex_bits;
    return shift > fitting && share >> fitting <= MOST_BUCKETS ? fitting : shift;
}

static void count_ends(pg_partition *partition, const pg_edges *edges) {
    uint64_t *ends = partition->ends;
    const int shift = partition->shift;
    for (size_t index = 0; index < edges->block_count; index++) {
        const pg_edge_block block = edges->blocks[index];
        for (size_t i = 0; i < block.count; i++) {
            ends[2 * (size_t)(block.sources[i] >> shift)]++;
            ends[2 * (size_t)(block.targets[i] >> shift) + 1]++;
        }
    }
    pg_sum_each(ends, 2 * partition->buckets);
}

static pg_vertex bucket_start(const pg_partition *partition, const pg_graph *graph, size_t bucket) {
    return bucket < partition->buckets ? (pg_vertex)(bucket << partition->shift) : graph->vertices;
}

/* A bucket goes to the rank in whose equal part of the total cost its middle lies. */
static void assign(pg_partition *partition, pg_graph *graph, uint64_t edges) {
    const int ranks = pg_ranks();
    const uint64_t total = 2 * edges + VERTEX_COST * (uint64_t)graph->vertices;
    uint64_t before = 0;
    int rank = 0;
    for (size_t bucket = 0; bucket < partition->buckets; bucket++) {
        pg_vertex start = bucket_start(partition, graph, bucket);
        uint64_t cost =
            partition->ends[2 * bucket] + partition->ends[2 * bucket + 1] +
            VERTEX_COST * (uint64_t)(bucket_start(partition, graph, bucket + 1) - start);
        while (rank + 1 < ranks &&
               (2 * before + cost) * (uint64_t)ranks >= 2 * total * (uint64_t)(rank + 1)) {
            graph->bounds[++rank] = start;
        }
        partition->owner[bucket] = (uint32_t)rank;
        partition->first += rank < pg_rank();
        partition->count += rank == pg_rank();
        before += cost;
    }
    while (rank < ranks) {
        graph->bounds[++rank] = graph->vertices;
    }
}

pg_partition pg_partition_create(pg_graph *graph, const pg_edges *edges) {
    uint64_t total = pg_sum_all(edges->count);
    pg_partition partition = {.vertex_bits = pg_bit_width((uint64_t)graph->vertices)};
    partition.shift = choose_shift((uint64_t)graph->vertices, partition.vertex_bits, total);
    size_t width = (size_t)1 << partition.shift;
    partition.buckets = ((size_t)graph->vertices + width - 1) / width;
    partition.ends = pg_array(2 * partition.buckets, sizeof *partition.ends);
    partition.owner = pg_array(partition.buckets, sizeof *partition.owner);
    count_ends(&partition, edges);
    graph->bounds = pg_alloc((size_t)pg_ranks() + 1, sizeof *graph->bounds);
    assign(&partition, graph, total);
    graph->first = graph->bounds[pg_rank()];
    graph->own = graph->bounds[pg_rank() + 1] - graph->first;
    return partition;
}

void pg_partition_free(pg_partition *partition) {
    pg_array_free(partition->ends);
    pg_array_free(partition->owner);
    *partition = (pg_partition){0};
}
