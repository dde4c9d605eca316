/* Rows are filled twice: in the file's order, then from those rows in order of vertex. The graph
 * is symmetric, so the second pass leaves every row sorted. */
#include "adjacency.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    uint32_t from, to, weight;
} Edge;

_Noreturn void fail(const char *what) {
    perror(what);
    exit(1);
}

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) {
        fail("cannot allocate memory");
    }
    return memory;
}

FILE *create_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "w");
    if (!file) {
        fail(path);
    }
    return file;
}

void finish_file(FILE *file) {
    if (ferror(file) || fclose(file) != 0) {
        fail("cannot write a file");
    }
}

static uint32_t read_number(FILE *file, int ending, const char *path) {
    uint32_t number = 0;
    int next;
    while ((next = getc_unlocked(file)) >= '0' && next <= '9') {
        number = 10 * number + (uint32_t)(next - '0');
    }
    if (next != ending) {
        errno = EINVAL;
        fail(path);
    }
    return number;
}

static Edge *read_edges(const char *path, size_t *count) {
    FILE *file = fopen(path, "r");
    struct stat status;
    if (!file || stat(path, &status) != 0) {
        fail(path);
    }
    /* A line has at least its three separators, and pages that stay unused cost nothing. */
    Edge *edges = allocate((size_t)status.st_size / 3, sizeof *edges);
    for (*count = 0; ungetc(getc_unlocked(file), file) != EOF; ++*count) {
        edges[*count].from = read_number(file, ' ', path);
        edges[*count].to = read_number(file, ' ', path);
        edges[*count].weight = read_number(file, '\n', path);
    }
    fclose(file);
    return edges;
}

/* Each row's start is stored one place late, where `append` advances it to the row's end. */
static Graph empty_rows(const Edge *edges, size_t count) {
    uint32_t last = 0;
    for (size_t i = 0; i < count; i++) {
        last = edges[i].from > last ? edges[i].from : last;
        last = edges[i].to > last ? edges[i].to : last;
    }
    Graph graph = {last + 1, allocate((size_t)last + 3, sizeof(uint32_t)),
                   allocate(2 * count, sizeof(uint32_t)), allocate(2 * count, 1)};
    for (size_t i = 0; i < count; i++) {
        graph.start[edges[i].from + 2]++;
        graph.start[edges[i].to + 2]++;
    }
    for (uint32_t v = 1; v <= graph.ids; v++) {
        graph.start[v] += graph.start[v - 1];
    }
    return graph;
}

static void append(Graph *graph, uint32_t from, uint32_t to, uint32_t weight) {
    uint32_t at = graph->start[from + 1]++;
    graph->target[at] = to;
    graph->weight[at] = (uint8_t)weight;
}

static void merge_repeats(Graph *graph) {
    uint32_t kept = 0, i = 0;
    for (uint32_t v = 0; v < graph->ids; v++) {
        for (; i < graph->start[v + 1]; i++) {
            if (kept == graph->start[v] || graph->target[kept - 1] != graph->target[i]) {
                graph->target[kept] = graph->target[i];
                graph->weight[kept++] = graph->weight[i];
            } else if (graph->weight[i] < graph->weight[kept - 1]) {
                graph->weight[kept - 1] = graph->weight[i];
            }
        }
        graph->start[v + 1] = kept;
    }
}

Graph graph_read(const char *path) {
    size_t count;
    Edge *edges = read_edges(path, &count);
    Graph unsorted = empty_rows(edges, count), graph = empty_rows(edges, count);
    for (size_t i = 0; i < count; i++) {
        append(&unsorted, edges[i].from, edges[i].to, edges[i].weight);
        append(&unsorted, edges[i].to, edges[i].from, edges[i].weight);
    }
    free(edges);
    for (uint32_t v = 0; v < unsorted.ids; v++) {
        for (uint32_t i = unsorted.start[v]; i < unsorted.start[v + 1]; i++) {
            append(&graph, unsorted.target[i], v, unsorted.weight[i]);
        }
    }
    graph_free(&unsorted);
    merge_repeats(&graph);
    return graph;
}

void graph_free(Graph *graph) {
    free(graph->start);
    free(graph->target);
    free(graph->weight);
}
