/* The sequential baseline: each work by a good one-core method, written for these graphs alone
 * (undirected, weights of one byte). Its answers are those that all others are held against. */
#include "baseline.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define UNREACHED UINT32_MAX
#define DAMPING 0.85

/* Stops the clock, then hands over and frees the answer. */
static double finish(double began, const Graph *graph, uint32_t *answer, double *values) {
    double seconds = now() - began;
    for (uint32_t v = 0; v < graph->ids; v++) {
        values[v] = answer[v] == UNREACHED ? INFINITY : (double)answer[v];
    }
    free(answer);
    return seconds;
}

static uint32_t find_root(uint32_t *parent, uint32_t v) {
    while (parent[v] != v) {
        parent[v] = parent[parent[v]];
        v = parent[v];
    }
    return v;
}

static void unite_row(const Graph *graph, uint32_t *parent, uint32_t v, uint32_t from,
                      uint32_t to) {
    for (uint32_t i = from; i < to && i < degree(graph, v); i++) {
        uint32_t a = find_root(parent, v),
                 b = find_root(parent, graph->target[graph->start[v] + i]);
        parent[a > b ? a : b] = a > b ? b : a;
    }
}

/* Union-find. Two edges a vertex nearly always form the giant component, and its members can skip
 * the rest of theirs, which are seen from the other end if they matter. */
static double components(const Graph *graph, uint32_t source, double *values) {
    double began = now();
    uint32_t *parent = allocate(graph->ids, sizeof *parent);
    for (uint32_t v = 0; v < graph->ids; v++) {
        parent[v] = v;
    }
    for (uint32_t v = 0; v < graph->ids; v++) {
        unite_row(graph, parent, v, 0, 2);
    }
    for (uint32_t v = 0; v < graph->ids; v++) {
        if (find_root(parent, v) != find_root(parent, source)) {
            unite_row(graph, parent, v, 2, UINT32_MAX);
        }
    }
    for (uint32_t v = 0; v < graph->ids; v++) {
        parent[v] = parent[parent[v]];
    }
    return finish(began, graph, parent, values);
}

typedef struct {
    uint32_t *hops, *queue, size;
    size_t edges; /* of the vertices found in this level */
} Search;

static void discover(const Graph *graph, Search *search, uint32_t v, uint32_t level) {
    search->hops[v] = level;
    search->queue[search->size++] = v;
    search->edges += degree(graph, v);
}

static void push_level(const Graph *graph, Search *search, uint32_t first, uint32_t level) {
    for (uint32_t end = search->size; first < end; first++) {
        uint32_t v = search->queue[first];
        for (uint32_t i = graph->start[v]; i < graph->start[v + 1]; i++) {
            if (search->hops[graph->target[i]] == UNREACHED) {
                discover(graph, search, graph->target[i], level);
            }
        }
    }
}

static void pull_level(const Graph *graph, Search *search, uint32_t level) {
    for (uint32_t v = 0; v < graph->ids; v++) {
        for (uint32_t i = graph->start[v]; search->hops[v] == UNREACHED && i < graph->start[v + 1];
             i++) {
            if (search->hops[graph->target[i]] == level - 1) {
                discover(graph, search, v, level);
            }
        }
    }
}

static uint32_t *all_unreached(const Graph *graph) {
    return memset(allocate(graph->ids, sizeof(uint32_t)), 0xff, graph->ids * sizeof(uint32_t));
}

/* Levels that hold a good part of all edges are pulled, and the others pushed. */
static double breadth_first(const Graph *graph, uint32_t source, double *values) {
    double began = now();
    Search search = {all_unreached(graph), allocate(graph->ids, sizeof(uint32_t)), 0, 0};
    discover(graph, &search, source, 0);
    for (uint32_t first = 0, level = 1; first < search.size; level++) {
        uint32_t end = search.size;
        bool wide = search.edges > graph->start[graph->ids] / 15;
        search.edges = 0;
        if (wide) {
            pull_level(graph, &search, level);
        } else {
            push_level(graph, &search, first, level);
        }
        first = end;
    }
    free(search.queue);
    return finish(began, graph, search.hops, values);
}

typedef struct {
    uint32_t *items, size, capacity;
} Bucket;

static void bucket_add(Bucket *bucket, uint32_t v) {
    if (bucket->size == bucket->capacity) {
        bucket->capacity = 2 * bucket->capacity + 64;
        uint32_t *items = realloc(bucket->items, bucket->capacity * sizeof v);
        if (!items) {
            fail("cannot grow a bucket");
        }
        bucket->items = items;
    }
    bucket->items[bucket->size++] = v;
}

/* Dial's method: a ring with a bucket for each distance within one edge of the nearest. */
static double shortest_paths(const Graph *graph, uint32_t source, double *values) {
    enum { RING = 256 };
    double began = now();
    Bucket *ring = allocate(RING, sizeof *ring);
    uint32_t *distance = all_unreached(graph), farthest = 0;
    distance[source] = 0;
    bucket_add(ring, source);
    for (uint32_t near = 0; near <= farthest; near++) {
        Bucket *bucket = &ring[near % RING];
        for (uint32_t k = 0; k < bucket->size; k++) {
            uint32_t v = bucket->items[k];
            for (uint32_t i = graph->start[v]; distance[v] == near && i < graph->start[v + 1];
                 i++) {
                uint32_t through = near + graph->weight[i];
                if (through < distance[graph->target[i]]) {
                    distance[graph->target[i]] = through;
                    bucket_add(&ring[through % RING], graph->target[i]);
                    farthest = through > farthest ? through : farthest;
                }
            }
        }
        bucket->size = 0;
    }
    for (int i = 0; i < RING; i++) {
        free(ring[i].items);
    }
    free(ring);
    return finish(began, graph, distance, values);
}

/* Returns the rank that every vertex starts with. Ids without edges are no vertices. */
static double start_ranks(const Graph *graph, double *rank) {
    double vertices = 0;
    for (uint32_t v = 0; v < graph->ids; v++) {
        vertices += degree(graph, v) > 0;
    }
    for (uint32_t v = 0; v < graph->ids; v++) {
        rank[v] = (degree(graph, v) > 0) / vertices;
    }
    return 1 / vertices;
}

static void rank_round(const Graph *graph, double even, double *rank, double *share) {
    for (uint32_t v = 0; v < graph->ids; v++) {
        share[v] = degree(graph, v) > 0 ? rank[v] / degree(graph, v) : 0;
    }
    for (uint32_t v = 0; v < graph->ids; v++) {
        double sum = 0;
        for (uint32_t i = graph->start[v]; i < graph->start[v + 1]; i++) {
            sum += share[graph->target[i]];
        }
        rank[v] = degree(graph, v) > 0 ? (1 - DAMPING) * even + DAMPING * sum : 0;
    }
}

static double rank_for(const Graph *graph, int rounds, double *rank) {
    double began = now(), *share = allocate(graph->ids, sizeof *share);
    double even = start_ranks(graph, rank);
    for (int round = 0; round < rounds; round++) {
        rank_round(graph, even, rank, share);
    }
    free(share);
    return now() - began;
}

static double pagerank(const Graph *graph, uint32_t source, double *values) {
    (void)source;
    return rank_for(graph, 20, values);
}

static double pagerank_limit(const Graph *graph, uint32_t source, double *values) {
    (void)source;
    return rank_for(graph, CONVERGED_ROUNDS, values);
}

/* For each number of rounds from 1, the sum of the ranks' distances from their limits. */
static double pagerank_errors(const Graph *graph, uint32_t source, double *values) {
    double began = now(), *limit = allocate(3 * (size_t)graph->ids, sizeof *limit);
    double *rank = limit + graph->ids, *share = rank + graph->ids;
    pagerank_limit(graph, source, limit);
    double even = start_ranks(graph, rank);
    for (int round = 0; round < CONVERGED_ROUNDS; round++) {
        rank_round(graph, even, rank, share);
        values[round] = 0;
        for (uint32_t v = 0; v < graph->ids; v++) {
            values[round] += fabs(rank[v] - limit[v]);
        }
    }
    free(limit);
    return now() - began;
}

/* Keeps each edge at its end of lower degree. */
static Graph orient(const Graph *graph) {
    Graph up = {graph->ids, allocate(graph->ids + 1, sizeof(uint32_t)),
                allocate(graph->start[graph->ids] / 2, sizeof(uint32_t)), NULL};
    for (uint32_t v = 0, kept = 0; v < graph->ids; v++) {
        for (uint32_t i = graph->start[v]; i < graph->start[v + 1]; i++) {
            uint32_t w = graph->target[i];
            if (degree(graph, w) != degree(graph, v) ? degree(graph, w) > degree(graph, v)
                                                     : w > v) {
                up.target[kept++] = w;
            }
        }
        up.start[v + 1] = kept;
    }
    return up;
}

/* Marks a vertex's higher neighbours, and looks for marks among theirs. */
static double triangles(const Graph *graph, uint32_t source, double *values) {
    (void)source;
    double began = now();
    Graph up = orient(graph);
    uint32_t *count = allocate(up.ids, sizeof *count), *found = allocate(up.ids, sizeof *found);
    bool *marked = allocate(up.ids, sizeof *marked);
    for (uint32_t u = 0; u < up.ids; u++) {
        for (uint32_t i = up.start[u]; i < up.start[u + 1]; i++) {
            marked[up.target[i]] = true;
        }
        for (uint32_t i = up.start[u]; i < up.start[u + 1]; i++) {
            uint32_t v = up.target[i], size = 0;
            for (uint32_t j = up.start[v], end = up.start[v + 1]; j < end; j++) {
                uint32_t w = up.target[j];
                found[size] = w;
                size += marked[w];
            }
            count[u] += size;
            count[v] += size;
            while (size > 0) {
                count[found[--size]]++;
            }
        }
        for (uint32_t i = up.start[u]; i < up.start[u + 1]; i++) {
            marked[up.target[i]] = false;
        }
    }
    free(marked);
    free(found);
    graph_free(&up);
    return finish(began, graph, count, values);
}

const Work works[] = {{"wcc", components},
                      {"bfs", breadth_first},
                      {"sssp", shortest_paths},
                      {"pagerank", pagerank},
                      {"pagerank_limit", pagerank_limit},
                      {"pagerank_errors", pagerank_errors},
                      {"triangles", triangles},
                      {NULL, NULL}};
