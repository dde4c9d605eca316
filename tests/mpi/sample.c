/* Ids are made in ascending order, so a sample knows each id's vertex without any numbering. */
#include "mpi/sample.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "mpi/ranks.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t integer_id(const SampleShape *shape, int64_t vertex, uint64_t *state) {
    const uint64_t count = (uint64_t)shape->vertices;
    const uint64_t stride = UINT64_MAX / count;
    switch (shape->style) {
    case IDS_FROM_ZERO:
        return vertex;
    case IDS_AROUND_ZERO:
        return vertex - shape->vertices / 2;
    case IDS_WITH_GAPS:
        return 3 * vertex + (int64_t)draw(state, 3);
    case IDS_FAR_OFF:
        return ((int64_t)7 << 32) - shape->vertices + 2 * vertex;
    case IDS_SPREAD:
        return (int64_t)(UINT32_MAX / count) * vertex - 1;
    case IDS_EXTREME:
        return vertex == 0 ? INT64_MIN : vertex == shape->vertices - 1 ? INT64_MAX : vertex;
    default:
        return (int64_t)((stride * (uint64_t)vertex + draw(state, stride)) ^ (uint64_t)INT64_MIN);
    }
}

static int by_bytes(const void *a, const void *b) {
    return strcmp(a, b);
}

static void make_ids(Sample *sample, uint64_t *state) {
    static const char *const STEMS[] = {"https://example.org/wiki/", "https://example.org/", "é",
                                        "0"};
    const SampleShape *shape = &sample->shape;
    for (pg_vertex vertex = 0; vertex < shape->vertices; vertex++) {
        char *id = sample->ids[vertex];
        if (shape->style < IDS_SHORT_NAMES) {
            snprintf(id, SAMPLE_ID_ROOM, "%" PRId64, integer_id(shape, vertex, state));
        } else {
            const char *stem = shape->style == IDS_LONG_NAMES ? STEMS[draw(state, 4)] : "v";
            snprintf(id, SAMPLE_ID_ROOM, "%s%d", stem, vertex);
        }
    }
    if (shape->style >= IDS_SHORT_NAMES) {
        qsort(sample->ids, (size_t)shape->vertices, SAMPLE_ID_ROOM, by_bytes);
    }
}

/* Wide weights are rare, so that they first turn up midway, and on some ranks only. */
static double make_weight(const SampleShape *shape, uint64_t *state) {
    if (shape->form == PG_WEIGHTS_ONE) {
        return 1;
    }
    double weight = (double)draw(state, 256);
    if (shape->form == PG_WEIGHTS_U8 || draw(state, shape->edge_count / 4 + 1) > 0) {
        return weight;
    }
    return shape->form == PG_WEIGHTS_F32 ? 0.5 - weight : weight + 0.1;
}

static SampleEdge make_edge(const Sample *sample, size_t index, uint64_t *state) {
    const uint64_t vertices = (uint64_t)sample->shape.vertices;
    SampleEdge edge = {0};
    edge.source = (pg_vertex)draw(state, vertices);
    edge.target = (pg_vertex)draw(state, vertices);
    const SampleEdge earlier = index > 0 ? sample->edges[draw(state, index)] : edge;
    switch (draw(state, 12)) {
    case 0:
        edge.target = edge.source;
        break;
    case 1:
        edge = earlier;
        break;
    case 2:
        edge = (SampleEdge){earlier.target, earlier.source, 0};
        break;
    case 3:
        edge.source = (pg_vertex)(vertices / 3);
        break;
    default:
        break;
    }
    edge.weight = make_weight(&sample->shape, state);
    return edge;
}

Sample sample_create(SampleShape shape) {
    Sample sample = {shape, pg_alloc((size_t)shape.vertices, SAMPLE_ID_ROOM),
                     pg_alloc(shape.edge_count, sizeof(SampleEdge))};
    uint64_t state = shape.seed;
    make_ids(&sample, &state);
    for (size_t i = 0; i < shape.edge_count; i++) {
        sample.edges[i] = make_edge(&sample, i, &state);
    }
    return sample;
}

void sample_free(Sample *sample) {
    free(sample->ids);
    free(sample->edges);
}

/* The vertex file has those without an edge, and some others. */
static void describe(const Sample *sample, pg_buffer *edges, pg_buffer *vertices) {
    bool *named = pg_alloc((size_t)sample->shape.vertices, sizeof *named);
    for (size_t i = 0; i < sample->shape.edge_count; i++) {
        const SampleEdge *edge = &sample->edges[i];
        pg_buffer_printf(edges, "%s %s %.17g\n", sample->ids[edge->source],
                         sample->ids[edge->target], edge->weight);
        named[edge->source] = named[edge->target] = true;
    }
    for (pg_vertex vertex = sample->shape.vertices - 1; vertex >= 0; vertex--) {
        if (!named[vertex] || vertex % 7 == 0) {
            pg_buffer_printf(vertices, "%s\n", sample->ids[vertex]);
        }
    }
    free(named);
}

pg_load_report sample_load(const Sample *sample, pg_load_options options, pg_graph_needs needs,
                           pg_graph *graph) {
    pg_buffer edges = {0};
    pg_buffer vertices = {0};
    if (pg_rank() == 0) {
        describe(sample, &edges, &vertices);
    }
    const char *path = ranks_write("edges.txt", pg_buffer_text(&edges));
    options.vertices = ranks_write("vertices.txt", pg_buffer_text(&vertices));
    options.path_count = 1;
    options.paths = &path;
    options.read.header = PG_HEADER_NO;
    options.read.ids = sample->shape.style >= IDS_SHORT_NAMES ? PG_IDS_NAMES : PG_IDS_NUMBERS;
    pg_load_report report;
    pg_graph_load(graph, &options, &needs, &report);
    pg_buffer_free(&report.description);
    pg_buffer_free(&edges);
    pg_buffer_free(&vertices);
    return report;
}
