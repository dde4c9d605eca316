/* A slot is a vertex's place among those that the rank knows, counted from its first own one. The
 * places come from a bitmap of all vertices where that is small beside the rank's share, and from
 * sorting the remote ends where it is not. */
#include "graph/mirrors.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/bitmap.h"
#include "graph/radix.h"

#include <stdlib.h>

static size_t entry_count(const pg_graph *graph, int list) {
    return graph->lists[list].slot == NULL ? 0 : graph->lists[list].start[graph->own];
}

/* Returns the room for all known vertices, of which `below` come before the own ones. */
static pg_vertex *open_slots(pg_graph *graph, size_t below, size_t known) {
    graph->low = -(pg_slot)below;
    graph->high = (pg_slot)(known - below);
    pg_vertex *vertices = pg_array(known, sizeof *vertices);
    graph->vertex_of = vertices + below;
    return vertices;
}

static void number_own(pg_graph *graph) {
    for (pg_slot slot = 0; slot < graph->own; slot++) {
        graph->vertex_of[slot] = graph->first + slot;
    }
}

static void place_by_bitmap(pg_graph *graph, int list_count) {
    pg_bitmap known = pg_bitmap_create((uint64_t)graph->vertices);
    pg_bitmap_add_range(known, (uint64_t)graph->first,
                        (uint64_t)graph->first + (uint64_t)graph->own);
    for (int list = 0; list < list_count; list++) {
        pg_bitmap_add_each(known, (uint32_t *)graph->lists[list].slot, entry_count(graph, list), 0);
    }
    size_t count = pg_bitmap_seal(known);
    uint32_t below = pg_bitmap_below(known, (uint32_t)graph->first);
    pg_bitmap_list(known, 0, count, (uint32_t *)open_slots(graph, below, count));
    for (int list = 0; list < list_count; list++) {
        pg_bitmap_rank_each(known, (uint32_t *)graph->lists[list].slot, entry_count(graph, list), 0,
                            -below);
    }
    pg_bitmap_free(&known);
}

/* Gives own ends their slots, and returns each remote one as its vertex and where it stands. */
static pg_buffer take_remote_ends(pg_graph *graph, int list_count) {
    pg_buffer ends = {0};
    for (int list = 0; list < list_count; list++) {
        pg_slot *slots = graph->lists[list].slot;
        for (size_t entry = 0; entry < entry_count(graph, list); entry++) {
            if (pg_is_own(graph, slots[entry] - graph->first)) {
                slots[entry] -= graph->first;
            } else {
                pg_keyed end = {(uint64_t)slots[entry], entry * PG_DIRECTIONS + (size_t)list};
                pg_buffer_put(&ends, &end, sizeof end);
            }
        }
    }
    return ends;
}

static void place_by_sorting(pg_graph *graph, int list_count) {
    pg_buffer remote = take_remote_ends(graph, list_count);
    size_t count = remote.size / sizeof(pg_keyed);
    pg_keyed *spare = pg_array(count, sizeof *spare);
    uint64_t mask = ((uint64_t)1 << pg_bit_width((uint64_t)graph->vertices)) - 1;
    const pg_keyed *ends = pg_radix_sort(remote.data, spare, count, sizeof *spare, mask);
    size_t mirrors = 0;
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        mirrors += i == 0 || ends[i].key != ends[i - 1].key;
        below = ends[i].key < (uint64_t)graph->first ? mirrors : below;
    }
    open_slots(graph, below, mirrors + (size_t)graph->own);
    number_own(graph);
    pg_slot slot = graph->low - 1;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || ends[i].key != ends[i - 1].key) {
            slot = slot == -1 ? graph->own : slot + 1;
            graph->vertex_of[slot] = (pg_vertex)ends[i].key;
        }
        graph->lists[ends[i].payload % PG_DIRECTIONS].slot[ends[i].payload / PG_DIRECTIONS] = slot;
    }
    pg_array_free(spare);
    pg_buffer_free(&remote);
}

static pg_slot first_slot_from(const pg_graph *graph, pg_vertex vertex) {
    pg_slot low = graph->low;
    pg_slot high = graph->high;
    while (low < high) {
        pg_slot middle = low + (high - low) / 2;
        if (graph->vertex_of[middle] < vertex) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void tell_owners(pg_graph *graph) {
    const int ranks = pg_ranks();
    graph->slot_bounds = pg_alloc((size_t)ranks + 1, sizeof *graph->slot_bounds);
    for (int rank = 0; rank <= ranks; rank++) {
        graph->slot_bounds[rank] = first_slot_from(graph, graph->bounds[rank]);
    }
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    for (int rank = 0; rank < ranks; rank++) {
        size_t count = (size_t)(graph->slot_bounds[rank + 1] - graph->slot_bounds[rank]);
        if (rank != pg_rank()) {
            pg_buffer_put(&out[rank], graph->vertex_of + graph->slot_bounds[rank],
                          count * sizeof(pg_vertex));
        }
    }
    pg_exchange(out, in);
    pg_rank_buffers_free(out);
    graph->export_bounds = pg_alloc((size_t)ranks + 1, sizeof *graph->export_bounds);
    for (int rank = 0; rank < ranks; rank++) {
        graph->export_bounds[rank + 1] =
            graph->export_bounds[rank] + in[rank].size / sizeof(pg_vertex);
    }
    graph->exports = pg_array(graph->export_bounds[ranks], sizeof *graph->exports);
    for (int rank = 0; rank < ranks; rank++) {
        const pg_vertex *mirrored = (const pg_vertex *)in[rank].data;
        for (size_t i = 0; i < in[rank].size / sizeof *mirrored; i++) {
            graph->exports[graph->export_bounds[rank] + i] = mirrored[i] - graph->first;
        }
    }
    pg_rank_buffers_free(in);
}

/* Judged by one edge each of some vertices. */
static bool is_scattered(const pg_adjacency *list, pg_slot own) {
    enum { SAMPLES = 512, NEAR = 1 << 14, FEW = 32 };
    size_t sampled = 0, far = 0;
    for (size_t u = 0; list->slot != NULL && u < (size_t)own; u += (size_t)own / SAMPLES + 1) {
        size_t degree = list->start[u + 1] - list->start[u];
        if (degree > 0) {
            far += llabs(list->slot[list->start[u] + sampled++ % degree] - (long long)u) > NEAR;
        }
    }
    return far * FEW > sampled;
}

void pg_mirrors_create(pg_graph *graph, int list_count) {
    uint64_t share = (uint64_t)graph->own;
    for (int list = 0; list < list_count; list++) {
        share += entry_count(graph, list);
    }
    if (graph->own == graph->vertices) {
        open_slots(graph, 0, (size_t)graph->own);
        number_own(graph);
    } else if (pg_bitmap_suits((uint64_t)graph->vertices, share)) {
        place_by_bitmap(graph, list_count);
    } else {
        place_by_sorting(graph, list_count);
    }
    enum { CACHED_SLOTS = 1 << 17 }; /* the values of so few stay in the cache in any order */
    bool large = (int64_t)graph->high - graph->low > CACHED_SLOTS;
    for (int list = 0; large && list < list_count; list++) {
        graph->lists[list].scattered = is_scattered(&graph->lists[list], graph->own);
    }
    tell_owners(graph);
}

void pg_mirrors_free(pg_graph *graph) {
    if (graph->vertex_of != NULL) {
        pg_array_free(graph->vertex_of + graph->low);
    }
    free(graph->slot_bounds);
    free(graph->export_bounds);
    pg_array_free(graph->exports);
}
