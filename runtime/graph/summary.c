/* Each figure is a sum, a least or a greatest over the entries, so it does not matter which rank
 * holds which. */
#include "graph/summary.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/keys.h"
#include "graph/weights.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    double least, greatest;
} Range;

static Range range_of_bytes(const uint8_t *weights, size_t count) {
    uint8_t least = UINT8_MAX;
    uint8_t greatest = 0;
    for (size_t i = 0; i < count; i++) {
        least = weights[i] < least ? weights[i] : least;
        greatest = weights[i] > greatest ? weights[i] : greatest;
    }
    return (Range){least, greatest};
}

static Range stretched(Range range, Range more) {
    return (Range){more.least < range.least ? more.least : range.least,
                   more.greatest > range.greatest ? more.greatest : range.greatest};
}

static Range own_range(const pg_adjacency *list, size_t count) {
    Range range = {INFINITY, -INFINITY};
    if (list->form == PG_WEIGHTS_U8 && count > 0) {
        return range_of_bytes(list->weights, count);
    }
    for (size_t i = 0; i < count; i++) {
        range = stretched(range, (Range){pg_weight(list, i), pg_weight(list, i)});
    }
    return range;
}

static Range whole_range(const pg_graph *graph, const pg_adjacency *list) {
    if (list->form == PG_WEIGHTS_ONE || graph->edges == 0) {
        return (Range){1, 1};
    }
    Range range = own_range(list, list->start[graph->own]);
    Range *all = pg_alloc((size_t)pg_ranks(), sizeof *all);
    pg_gather_all(&range, sizeof range, all);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        range = stretched(range, all[rank]);
    }
    free(all);
    return range;
}

void pg_summarize(pg_graph *graph, const pg_adjacency *list, uint64_t self_loops) {
    uint64_t entries = list->start[graph->own];
    graph->edges = graph->undirected ? pg_sum_all(entries + self_loops) / 2 : pg_sum_all(entries);
    Range range = whole_range(graph, list);
    graph->least_weight = range.least;
    graph->greatest_weight = range.greatest;
}

static uint64_t hash_pair(uint64_t first, uint64_t second) {
    return pg_scramble(pg_scramble(first + 0x9e3779b97f4a7c15U) ^ second);
}

uint64_t pg_fingerprint(const pg_graph *graph, const pg_adjacency *list, pg_direction direction) {
    uint64_t vertices = 0;
    uint64_t edges = 0;
    for (pg_slot u = 0; u < graph->own; u++) {
        const uint64_t near = (uint64_t)graph->first + (uint64_t)u;
        vertices += hash_pair(near, pg_graph_key(graph, u));
        for (size_t entry = list->start[u]; entry < list->start[u + 1]; entry++) {
            uint64_t far = (uint64_t)list->slot[entry];
            double weight = pg_weight(list, entry);
            uint64_t bits = 0;
            memcpy(&bits, &weight, sizeof bits);
            edges += hash_pair(direction == PG_IN ? far << 32 | near : near << 32 | far, bits);
        }
    }
    uint64_t kind = hash_pair(graph->undirected, graph->named);
    uint64_t sums[] = {vertices, edges};
    pg_sum_each(sums, 2);
    return hash_pair(hash_pair(kind, sums[0]), sums[1]);
}
