/* Loading, stage by stage: read this rank's part of the input, number the vertices, cut them into
 * ranges, send each edge to the owners of its ends, sort the lists, and place the mirrors. Each
 * stage releases what the one before it made. */
#include "graph/load.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/adjacency.h"
#include "graph/ids.h"
#include "graph/mirrors.h"
#include "graph/scatter.h"
#include "graph/summary.h"
#include "graph/team.h"

#include <stdlib.h>

typedef struct {
    pg_graph *graph;
    const pg_load_options *options;
    const pg_graph_needs *needs;
    pg_load_report *report;
    pg_edges edges;
    pg_partition partition;
} Loader;

static pg_input_facts read_edges(Loader *loader) {
    const pg_load_options *options = loader->options;
    pg_read_options read = options->read;
    read.weights = loader->needs->weights;
    read.keep_duplicates = options->keep_duplicates;
    pg_buffer error = {0};
    const pg_team team = pg_whole_team();
    pg_reader *reader = pg_reader_open_graph(&team, options->path_count, options->paths,
                                             options->vertices, &read, &error);
    pg_require(reader != NULL, &error);
    const bool named = pg_reader_facts(reader)->named;
    for (const pg_batch *batch; (batch = pg_reader_next(reader)) != NULL;) {
        pg_edges_add(&loader->edges, batch, named);
    }
    pg_require(pg_reader_finish(reader, &error), &error);
    pg_input_facts facts = *pg_reader_facts(reader);
    pg_reader_describe(reader, &loader->report->description);
    pg_reader_close(reader);
    return facts;
}

/* A negated weight needs a form with a sign. */
static void agree_on_form(pg_edges *edges, bool skew) {
    pg_weight_form form = (pg_weight_form)pg_max_all(edges->form);
    pg_edges_widen(edges, skew && form < PG_WEIGHTS_F32 ? PG_WEIGHTS_F32 : form);
}

/* The first list that is built also yields the figures about the whole graph. */
static void build_list(Loader *loader, pg_direction direction, bool first, bool last) {
    pg_graph *graph = loader->graph;
    pg_entries entries = pg_scatter(graph, &loader->edges, &loader->partition, direction, last);
    pg_adjacency *list = &graph->lists[direction];
    uint64_t self_loops = 0;
    *list = pg_entries_sort(&entries, graph, loader->options->keep_duplicates, &self_loops);
    if (first) {
        pg_summarize(graph, list, self_loops);
    }
    if (first && loader->options->fingerprint) {
        loader->report->fingerprint = pg_fingerprint(graph, list, direction);
    }
}

static void build_undirected(Loader *loader) {
    pg_adjacency *lists = loader->graph->lists;
    pg_need need = PG_NEED_NOTHING;
    for (int direction = 0; direction < PG_DIRECTIONS; direction++) {
        need = loader->needs->lists[direction] > need ? loader->needs->lists[direction] : need;
    }
    build_list(loader, PG_NBR, true, true);
    pg_adjacency_trim(&lists[PG_NBR], need);
    pg_mirrors_create(loader->graph, 1);
    lists[PG_IN] = lists[PG_OUT] = lists[PG_NBR];
}

/* One list is built even if none is needed, since only sorting tells how many edges there are. */
static void build_directed(Loader *loader) {
    const pg_need *needs = loader->needs->lists;
    pg_adjacency *lists = loader->graph->lists;
    const bool both = needs[PG_NBR] != PG_NEED_NOTHING;
    const bool in = both || needs[PG_IN] != PG_NEED_NOTHING;
    const bool out = both || needs[PG_OUT] != PG_NEED_NOTHING || !in;
    if (out) {
        build_list(loader, PG_OUT, true, !in);
        pg_adjacency_trim(&lists[PG_OUT], both ? PG_NEED_EDGES : needs[PG_OUT]);
    }
    if (in) {
        build_list(loader, PG_IN, !out, true);
    }
    if (both) {
        lists[PG_NBR] = pg_adjacency_unite(&lists[PG_OUT], &lists[PG_IN], loader->graph->own);
    }
    for (int direction = 0; direction < PG_DIRECTIONS; direction++) {
        pg_adjacency_trim(&lists[direction], needs[direction]);
    }
    pg_mirrors_create(loader->graph, PG_DIRECTIONS);
}

void pg_graph_load(pg_graph *graph, const pg_load_options *options, const pg_graph_needs *needs,
                   pg_load_report *report) {
    Loader loader = {graph, options, needs, report, .edges = pg_edges_create()};
    *report = (pg_load_report){0};
    const pg_input_facts facts = read_edges(&loader);
    *graph = (pg_graph){.undirected = facts.undirected || options->undirected,
                        .skew = facts.skew && facts.weighted,
                        .named = facts.named};
    report->rows = pg_sum_all(loader.edges.count);
    agree_on_form(&loader.edges, graph->skew);

    pg_numbering numbering = pg_number_vertices(&loader.edges, (uint64_t)facts.declared_vertices);
    graph->vertices = numbering.vertices;
    loader.partition = pg_partition_create(graph, &loader.edges);
    pg_ids_create(graph, &numbering, needs->directory);
    if (graph->undirected) {
        build_undirected(&loader);
    } else {
        build_directed(&loader);
    }
    pg_edges_free(&loader.edges);
    pg_partition_free(&loader.partition);
}

void pg_graph_free(pg_graph *graph) {
    for (int direction = 0; direction < (graph->undirected ? 1 : PG_DIRECTIONS); direction++) {
        pg_adjacency_trim(&graph->lists[direction], PG_NEED_NOTHING);
    }
    pg_mirrors_free(graph);
    pg_ids_free(graph->ids);
    free(graph->bounds);
    *graph = (pg_graph){0};
}
