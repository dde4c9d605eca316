/* Loaded graphs against lists that are built in the plainest way: list every entry, sort, merge. */
#include "comm/comm.h"
#include "core/memory.h"
#include "graph/mirrors.h"
#include "graph/summary.h"
#include "mpi/ranks.h"
#include "mpi/sample.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    SampleEdge *entries; /* from the vertex whose list it is */
    size_t count;
} Naive;

static const pg_graph_needs EVERYTHING = {
    {PG_NEED_EDGES, PG_NEED_EDGES, PG_NEED_EDGES}, true, true};

static int by_ends_and_weight(const void *left, const void *right) {
    const SampleEdge *a = left;
    const SampleEdge *b = right;
    if (a->source != b->source) {
        return a->source - b->source;
    }
    return a->target != b->target ? a->target - b->target
                                  : (a->weight > b->weight) - (a->weight < b->weight);
}

static Naive naive_list(const Sample *sample, pg_direction direction, bool merge, bool weights) {
    SampleEdge *entries = pg_alloc(2 * sample->shape.edge_count, sizeof *entries);
    size_t count = 0;
    for (size_t i = 0; i < sample->shape.edge_count; i++) {
        SampleEdge edge = sample->edges[i];
        edge.weight = weights ? edge.weight : 1;
        if (direction != PG_IN) {
            entries[count++] = edge;
        }
        if (direction == PG_IN || (direction == PG_NBR && edge.source != edge.target)) {
            entries[count++] = (SampleEdge){edge.target, edge.source, edge.weight};
        }
    }
    qsort(entries, count, sizeof *entries, by_ends_and_weight);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (!merge || kept == 0 || entries[kept - 1].source != entries[i].source ||
            entries[kept - 1].target != entries[i].target) {
            entries[kept++] = entries[i];
        }
    }
    return (Naive){entries, kept};
}

static void check_list(const pg_graph *graph, const pg_adjacency *list, Naive naive, pg_need need) {
    const SampleEdge *entry = naive.entries;
    const SampleEdge *end = entry + naive.count;
    while (entry < end && entry->source < graph->first) {
        entry++;
    }
    assert_int_equal(list->start[0], 0);
    for (pg_slot u = 0; u < graph->own; u++) {
        size_t at = list->start[u];
        for (; entry < end && entry->source == graph->first + u; entry++, at++) {
            if (need == PG_NEED_EDGES) {
                assert_true(list->slot[at] >= graph->low && list->slot[at] < graph->high);
                assert_int_equal(graph->vertex_of[list->slot[at]], entry->target);
                assert_true(pg_weight(list, at) == entry->weight);
            }
        }
        assert_int_equal(list->start[u + 1], at);
    }
}

static void check_totals(const pg_graph *graph, Naive naive) {
    uint64_t edges = 0;
    double least = naive.count > 0 ? INFINITY : 1;
    double greatest = naive.count > 0 ? -INFINITY : 1;
    for (size_t i = 0; i < naive.count; i++) {
        edges += !graph->undirected || naive.entries[i].source <= naive.entries[i].target;
        least = fmin(least, naive.entries[i].weight);
        greatest = fmax(greatest, naive.entries[i].weight);
    }
    assert_int_equal(graph->edges, edges);
    assert_true(graph->least_weight == least && graph->greatest_weight == greatest);
}

static void check_lists(const Sample *sample, const pg_graph *graph, bool keep_duplicates,
                        pg_graph_needs needs) {
    for (pg_direction direction = 0; direction < PG_DIRECTIONS; direction++) {
        const pg_adjacency *list = &graph->lists[direction];
        const pg_need need = needs.lists[direction];
        bool merge = !keep_duplicates || (direction == PG_NBR && !graph->undirected);
        Naive naive =
            naive_list(sample, graph->undirected ? PG_NBR : direction, merge, needs.weights);
        if (need != PG_NEED_NOTHING) {
            check_list(graph, list, naive, need);
        }
        if (!graph->undirected) {
            assert_true((list->start != NULL) == (need != PG_NEED_NOTHING));
            assert_true((list->slot != NULL) == (need == PG_NEED_EDGES));
        }
        if (direction == PG_OUT) {
            check_totals(graph, naive);
        }
        free(naive.entries);
    }
}

/* Slots ascend, and every mirror is one that some edge names. */
static void check_slots(const pg_graph *graph) {
    bool *named = pg_alloc((size_t)(graph->high - graph->low), sizeof *named);
    for (const pg_adjacency *list = graph->lists; list < graph->lists + PG_DIRECTIONS; list++) {
        for (size_t at = 0; list->slot != NULL && at < list->start[graph->own]; at++) {
            named[list->slot[at] - graph->low] = true;
        }
    }
    for (pg_slot slot = graph->low; slot < graph->high; slot++) {
        pg_vertex vertex = graph->vertex_of[slot];
        int owner = pg_owner(graph, pg_ranks(), vertex);
        assert_true(slot == graph->low || graph->vertex_of[slot - 1] < vertex);
        assert_true(graph->slot_bounds[owner] <= slot && slot < graph->slot_bounds[owner + 1]);
        assert_true(pg_is_own(graph, slot) ? vertex == graph->first + slot
                                           : named[slot - graph->low]);
    }
    free(named);
}

/* What each rank exports arrives in the order of the mirrors. */
static void check_exports(const pg_graph *graph) {
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    for (int rank = 0; rank < pg_ranks(); rank++) {
        for (size_t i = graph->export_bounds[rank]; i < graph->export_bounds[rank + 1]; i++) {
            pg_buffer_put(&out[rank], &graph->vertex_of[graph->exports[i]], sizeof(pg_vertex));
        }
    }
    pg_exchange(out, in);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        pg_slot from = graph->slot_bounds[rank];
        size_t count = rank == pg_rank() ? 0 : (size_t)(graph->slot_bounds[rank + 1] - from);
        assert_int_equal(in[rank].size, count * sizeof(pg_vertex));
        assert_memory_equal(in[rank].data, graph->vertex_of + from, in[rank].size);
    }
    pg_rank_buffers_free(out);
    pg_rank_buffers_free(in);
}

static void check_directory(const Sample *sample, const pg_graph *graph) {
    for (pg_vertex vertex = 0; vertex < graph->vertices; vertex++) {
        int64_t id = strtoll(sample->ids[vertex], NULL, 10);
        pg_vertex found = -1;
        assert_int_equal(pg_graph_id(graph, vertex), id);
        assert_true(pg_graph_find(graph, id, &found));
        assert_int_equal(found, vertex);
        if (id > INT64_MIN && (vertex == 0 || pg_graph_id(graph, vertex - 1) != id - 1)) {
            assert_false(pg_graph_find(graph, id - 1, &found));
        }
        if (id < INT64_MAX && vertex == graph->vertices - 1) {
            assert_false(pg_graph_find(graph, id + 1, &found));
        }
    }
}

static void check_ids(const Sample *sample, const pg_graph *graph) {
    assert_int_equal(graph->vertices, sample->shape.vertices);
    assert_int_equal(graph->first, pg_sum_below((uint64_t)graph->own));
    assert_int_equal(graph->vertices, pg_sum_all((uint64_t)graph->own));
    pg_buffer label = {0};
    for (pg_slot slot = 0; slot < graph->own; slot++) {
        label.size = 0;
        pg_graph_label(graph, slot, &label);
        assert_string_equal(pg_buffer_text(&label), sample->ids[graph->first + slot]);
    }
    pg_buffer_free(&label);
}

static void check_sample(SampleShape shape, pg_load_options options, pg_graph_needs needs) {
    Sample sample = sample_create(shape);
    pg_graph graph;
    assert_int_equal(sample_load(&sample, options, needs, &graph).rows, shape.edge_count);
    assert_int_equal(graph.undirected, options.undirected);
    check_ids(&sample, &graph);
    if (needs.directory && !graph.named) {
        check_directory(&sample, &graph);
    }
    check_lists(&sample, &graph, options.keep_duplicates, needs);
    check_slots(&graph);
    check_exports(&graph);
    pg_graph_free(&graph);
    sample_free(&sample);
}

static void small_graphs_match_the_naive_lists(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 270; seed++) {
        uint64_t dice = seed;
        SampleShape shape = {.style = seed % ID_STYLES, .form = draw(&dice, 4), .seed = seed};
        shape.vertices = (pg_vertex)draw(&dice, seed < 90 ? 4 : 600);
        shape.edge_count = draw(&dice, 4 * (uint64_t)shape.vertices + 1);
        pg_load_options options = {.undirected = draw(&dice, 2)};
        options.keep_duplicates = draw(&dice, 2);
        pg_graph_needs needs = {.weights = draw(&dice, 4) > 0};
        needs.directory = draw(&dice, 2);
        for (int direction = 0; direction < PG_DIRECTIONS; direction++) {
            needs.lists[direction] = draw(&dice, 3);
        }
        check_sample(shape, options, needs);
    }
}

/* Large enough for several blocks, several rounds, and keys of more than 32 bits. */
static void larger_graphs_match_the_naive_lists(void **state) {
    (void)state;
    check_sample((SampleShape){300000, 40000, IDS_WITH_GAPS, PG_WEIGHTS_U8, 1},
                 (pg_load_options){.undirected = true, .keep_duplicates = true}, EVERYTHING);
    check_sample((SampleShape){20000, 220000, IDS_EXTREME, PG_WEIGHTS_ONE, 2},
                 (pg_load_options){.undirected = true}, EVERYTHING);
    check_sample((SampleShape){20000, 30000, IDS_LONG_NAMES, PG_WEIGHTS_F64, 3},
                 (pg_load_options){0}, EVERYTHING);
}

static void load_text(const char *name, const char *text, pg_graph *graph) {
    const char *path = ranks_write(name, text);
    pg_load_report report;
    pg_graph_load(graph, &(pg_load_options){.path_count = 1, .paths = &path}, &EVERYTHING, &report);
    pg_buffer_free(&report.description);
}

static void weights_take_the_narrowest_form(void **state) {
    (void)state;
    static const struct {
        const char *text;
        pg_weight_form form;
    } CASES[] = {
        {"1 2\n2 3\n", PG_WEIGHTS_ONE},         {"1 2 1\n2 3 1.0\n", PG_WEIGHTS_ONE},
        {"1 2 0\n2 3 255\n", PG_WEIGHTS_U8},    {"1 2 1\n2 3 256\n", PG_WEIGHTS_F32},
        {"1 2 -1\n2 3 inf\n", PG_WEIGHTS_F32},  {"1 2 0.1\n2 3 1\n", PG_WEIGHTS_F64},
        {"1 2 1\n2 3 1e300\n", PG_WEIGHTS_F64}, {"1 2 1\n2 3 16777217\n", PG_WEIGHTS_F64},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        pg_graph graph;
        load_text("weights.txt", CASES[i].text, &graph);
        assert_int_equal(graph.lists[PG_NBR].form, CASES[i].form);
        pg_graph_free(&graph);
    }
}

static void a_skew_matrix_has_negated_mirror_images_and_all_its_vertices(void **state) {
    (void)state;
    pg_graph graph;
    load_text("skew.mtx",
              "%%MatrixMarket matrix coordinate integer skew-symmetric\n5 5 2\n2 1 7\n4 2 1\n",
              &graph);
    assert_true(graph.undirected && graph.skew);
    assert_int_equal(graph.vertices, 5);
    SampleEdge entries[] = {{0, 1, -7}, {1, 0, 7}, {1, 3, -1}, {3, 1, 1}};
    check_list(&graph, &graph.lists[PG_OUT], (Naive){entries, 4}, PG_NEED_EDGES);
    check_totals(&graph, (Naive){entries, 4});
    pg_graph_free(&graph);
}

static void ranges_are_balanced_by_edges(void **state) {
    (void)state;
    Sample sample = sample_create((SampleShape){2000, 60000, IDS_FROM_ZERO, PG_WEIGHTS_ONE, 4});
    for (size_t i = 0; i < sample.shape.edge_count; i++) {
        sample.edges[i] = (SampleEdge){(pg_vertex)(i % 500), (pg_vertex)(i * 7 % 499), 1};
    }
    pg_graph graph;
    sample_load(&sample, (pg_load_options){.undirected = true}, EVERYTHING, &graph);
    uint64_t entries = graph.lists[PG_NBR].start[graph.own];
    assert_true(entries * (uint64_t)pg_ranks() <= pg_sum_all(entries) * 6 / 5);
    pg_graph_free(&graph);
    sample_free(&sample);
}

static void edges_are_totalled_in_64_bits(void **state) {
    (void)state;
    const pg_adjacency fullest = {.start = (uint32_t[]){0, UINT32_MAX}};
    for (int undirected = 0; undirected <= 1; undirected++) {
        pg_graph graph = {.own = 1, .undirected = undirected};
        pg_summarize(&graph, &fullest, UINT32_MAX);
        assert_int_equal(graph.edges, (uint64_t)pg_ranks() * UINT32_MAX);
    }
}

/* A rank that owns a tiny part of the graph does without a bitmap of all vertices. */
static void a_small_share_has_the_same_mirrors(void **state) {
    (void)state;
    enum { VERTICES = 400000 };
    const pg_vertex far[] = {0, 5, 5, 12, 200, VERTICES - 1};
    pg_graph graph = {.vertices = VERTICES,
                      .bounds = pg_alloc((size_t)pg_ranks() + 1, sizeof(pg_vertex))};
    for (int rank = 0; rank <= pg_ranks(); rank++) {
        graph.bounds[rank] = rank < pg_ranks() ? 10 * rank : VERTICES;
    }
    graph.first = graph.bounds[pg_rank()];
    graph.own = graph.bounds[pg_rank() + 1] - graph.first;
    for (int direction = PG_IN; direction <= PG_OUT; direction++) {
        pg_adjacency *list = &graph.lists[direction];
        list->start = pg_array((size_t)graph.own + 1, sizeof *list->start);
        list->start[graph.own] = 4;
        list->slot = pg_array(4, sizeof *far);
        memcpy(list->slot, far + (direction == PG_IN ? 0 : 2), 4 * sizeof *far);
    }
    pg_mirrors_create(&graph, PG_DIRECTIONS);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(graph.vertex_of[graph.lists[PG_IN].slot[i]], far[i]);
        assert_int_equal(graph.vertex_of[graph.lists[PG_OUT].slot[i]], far[i + 2]);
    }
    check_slots(&graph);
    check_exports(&graph);
    pg_graph_free(&graph);
}

static uint64_t fingerprint_of(const Sample *sample, bool undirected, pg_direction direction) {
    pg_graph_needs needs = {.weights = true};
    needs.lists[direction] = PG_NEED_DEGREES;
    pg_graph graph;
    pg_load_options options = {.undirected = undirected, .fingerprint = true};
    uint64_t fingerprint = sample_load(sample, options, needs, &graph).fingerprint;
    pg_graph_free(&graph);
    return fingerprint;
}

/* Checkpoints store the number, so it is the same at any rank count and in any release. */
static void the_fingerprint_follows_the_graph_alone(void **state) {
    (void)state;
    const uint64_t known = 0xe6bafc57f4b38139U;
    char ids[][SAMPLE_ID_ROOM] = {"a", "b", "c", "longer-than-a-word"};
    SampleEdge edges[] = {{0, 1, 2}, {1, 2, 0.5}, {3, 0, 1}, {0, 1, 9}};
    Sample sample = {{.vertices = 4, .edge_count = 4, .style = IDS_SHORT_NAMES}, ids, edges};
    for (pg_direction direction = 0; direction < PG_DIRECTIONS; direction++) {
        assert_int_equal(fingerprint_of(&sample, false, direction), known);
    }
    assert_int_not_equal(fingerprint_of(&sample, true, PG_OUT), known);
    edges[0] = edges[3] = (SampleEdge){1, 0, 2};
    assert_int_not_equal(fingerprint_of(&sample, false, PG_OUT), known);
    edges[0] = edges[3] = (SampleEdge){0, 1, 3};
    assert_int_not_equal(fingerprint_of(&sample, false, PG_OUT), known);
    edges[0] = edges[1];
    edges[3].weight = 2;
    assert_int_equal(fingerprint_of(&sample, false, PG_OUT), known);
    ids[2][0] = 'd';
    assert_int_not_equal(fingerprint_of(&sample, false, PG_OUT), known);
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_graphs_match_the_naive_lists),
        cmocka_unit_test(larger_graphs_match_the_naive_lists),
        cmocka_unit_test(weights_take_the_narrowest_form),
        cmocka_unit_test(a_skew_matrix_has_negated_mirror_images_and_all_its_vertices),
        cmocka_unit_test(ranges_are_balanced_by_edges),
        cmocka_unit_test(edges_are_totalled_in_64_bits),
        cmocka_unit_test(a_small_share_has_the_same_mirrors),
        cmocka_unit_test(the_fingerprint_follows_the_graph_alone),
    };
    ranks_start(&argc, &argv);
    return ranks_stop(cmocka_run_group_tests(tests, NULL, NULL));
}
