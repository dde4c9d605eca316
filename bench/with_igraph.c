/* The igraph baseline. Only its own call is timed, and any error in it ends the process.
 * It has no PageRank of a fixed number of rounds, so that work is left out. */
#include "baseline.h"

#include <igraph.h>
#include <stdbool.h>

static igraph_t network;
static igraph_vector_t weights;

/* A process has one graph, so it is converted once. */
static double start_clock(const Graph *graph) {
    static bool converted;
    if (!converted) {
        igraph_vector_int_t ends;
        igraph_vector_int_init(&ends, 0);
        igraph_vector_init(&weights, 0);
        for (uint32_t v = 0; v < graph->ids; v++) {
            for (uint32_t i = graph->start[v]; i < graph->start[v + 1]; i++) {
                if (v < graph->target[i]) {
                    igraph_vector_int_push_back(&ends, v);
                    igraph_vector_int_push_back(&ends, graph->target[i]);
                    igraph_vector_push_back(&weights, graph->weight[i]);
                }
            }
        }
        igraph_create(&network, &ends, graph->ids, IGRAPH_UNDIRECTED);
        igraph_vector_int_destroy(&ends);
        converted = true;
    }
    return now();
}

static double components(const Graph *graph, uint32_t source, double *values) {
    (void)source;
    igraph_vector_int_t member;
    igraph_vector_int_init(&member, 0);
    double began = start_clock(graph);
    igraph_connected_components(&network, &member, NULL, NULL, IGRAPH_WEAK);
    double seconds = now() - began;
    for (uint32_t v = 0; v < graph->ids; v++) {
        values[v] = (double)VECTOR(member)[v];
    }
    igraph_vector_int_destroy(&member);
    return seconds;
}

/* Without lengths, igraph searches breadth first. */
static double distances(const Graph *graph, uint32_t source, const igraph_vector_t *lengths,
                        double *values) {
    igraph_matrix_t row;
    igraph_matrix_init(&row, 0, 0);
    double began = start_clock(graph);
    igraph_distances_dijkstra(&network, &row, igraph_vss_1(source), igraph_vss_all(), lengths,
                              IGRAPH_ALL);
    double seconds = now() - began;
    igraph_matrix_copy_to(&row, values);
    igraph_matrix_destroy(&row);
    return seconds;
}

static double breadth_first(const Graph *graph, uint32_t source, double *values) {
    return distances(graph, source, NULL, values);
}

static double shortest_paths(const Graph *graph, uint32_t source, double *values) {
    return distances(graph, source, &weights, values);
}

static double triangles(const Graph *graph, uint32_t source, double *values) {
    (void)source;
    igraph_vector_t count;
    igraph_vector_init(&count, 0);
    double began = start_clock(graph);
    igraph_adjacent_triangles(&network, &count, igraph_vss_all());
    double seconds = now() - began;
    igraph_vector_copy_to(&count, values);
    igraph_vector_destroy(&count);
    return seconds;
}

const Work works[] = {{"wcc", components},
                      {"bfs", breadth_first},
                      {"sssp", shortest_paths},
                      {"triangles", triangles},
                      {NULL, NULL}};
