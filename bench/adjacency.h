/* A generated graph in memory, for the baselines and the converter. It shares no code with the
 * runtime, so that the answers computed on it are independent. Any failure ends the process. */
#ifndef BENCH_ADJACENCY_H
#define BENCH_ADJACENCY_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* Undirected: each edge is in the rows of both ends. Rows ascend, and repeats keep the smallest
 * weight. An id is its own index, so an id that no edge names has an empty row. */
typedef struct {
    uint32_t ids;
    uint32_t *start; /* ids + 1 of them */
    uint32_t *target;
    uint8_t *weight;
} Graph;

/* Reads the generator's weighted form. The caller owns the graph. */
Graph graph_read(const char *path);
void graph_free(Graph *graph);

static inline uint32_t degree(const Graph *graph, uint32_t vertex) {
    return graph->start[vertex + 1] - graph->start[vertex];
}

_Noreturn void fail(const char *what);

/* Zeroed; the caller frees it. */
void *allocate(size_t count, size_t size);

/* Opens FOLDER/NAME for writing, and closes it. */
FILE *create_in(const char *folder, const char *name);
void finish_file(FILE *file);

#endif
