/* Building each rank's share of a graph from files. */
#ifndef PG_GRAPH_LOAD_H
#define PG_GRAPH_LOAD_H

#include "graph/graph.h"
#include "io/options.h"

typedef struct {
    int path_count;
    const char *const *paths; /* files, folders of parts, or "-" */
    const char *vertices;     /* --vertices; NULL for none */
    pg_read_options read;     /* what overrides detection; its `weights` is set from the needs */
    bool undirected, keep_duplicates;
    bool fingerprint; /* wanted in the report; it costs a pass over the edges */
} pg_load_options;

/* The same on every rank. */
typedef struct {
    pg_buffer description; /* what was detected, in whole lines; the caller releases it */
    uint64_t rows;         /* edges as read, before repeats were merged */
    /* Of the ids, the merged edges, and the weights where they were loaded. It depends on neither
     * the ranks, the order of the input, nor the lists that were built. 0 unless asked for. */
    uint64_t fingerprint;
} pg_load_report;

/* Collective. Any fault in the input ends the job, with the same message at any number of ranks. */
void pg_graph_load(pg_graph *graph, const pg_load_options *options, const pg_graph_needs *needs,
                   pg_load_report *report);
void pg_graph_free(pg_graph *graph);

#endif
