/* Values by id: columns written as results, read back as inputs, and single values as params. */
#include "comm/comm.h"
#include "core/memory.h"
#include "graph/inputs.h"
#include "graph/results.h"
#include "mpi/ranks.h"
#include "mpi/sample.h"

#include <stdio.h>
#include <stdlib.h>

static const pg_type *const EDGE[] = {&pg_type_edge};
static const pg_type EDGE_LIST = {PG_LIST, sizeof(pg_list), false, 1, EDGE, NULL};

enum { PARENT, COUNT, LINKS, COLUMNS };

typedef struct {
    Sample sample;
    pg_graph graph;
    pg_column columns[COLUMNS];
} Table;

static pg_vertex parent_of(const Table *table, pg_vertex vertex) {
    uint64_t dice = (uint64_t)vertex;
    const pg_vertex last = table->graph.vertices - 1;
    return vertex % 11 == 5  ? PG_VERTEX_INF
           : vertex % 3 == 0 ? last
                             : (pg_vertex)draw(&dice, (uint64_t)last + 1);
}

static const char *id_of(const Table *table, pg_vertex vertex) {
    return vertex == PG_VERTEX_INF ? "inf" : table->sample.ids[vertex];
}

static pg_column column_of(const Table *table, const char *name, const pg_type *type) {
    pg_column column = {.name = name, .type = type};
    pg_column_create(&column, (size_t)table->graph.own);
    return column;
}

static void make_table(Table *table, pg_vertex vertices, IdStyle style, bool directory) {
    table->sample =
        sample_create((SampleShape){vertices, (size_t)vertices / 2, style, PG_WEIGHTS_ONE, 5});
    sample_load(&table->sample, (pg_load_options){0}, (pg_graph_needs){.directory = directory},
                &table->graph);
    pg_column *columns = table->columns;
    columns[PARENT] = column_of(table, "Parent", &pg_type_vertex);
    columns[COUNT] = column_of(table, "Count", &pg_type_int);
    columns[LINKS] = column_of(table, "Links", &EDGE_LIST);
    for (pg_slot slot = 0; slot < table->graph.own; slot++) {
        const pg_vertex vertex = table->graph.first + slot;
        pg_edge *links = pg_arena_zeroed(&columns[LINKS].heap, 2, sizeof *links);
        for (int i = 0; i < 2; i++) {
            links[i] = (pg_edge){parent_of(table, vertex + i + 1), i + 0.5};
        }
        ((pg_vertex *)columns[PARENT].data)[slot] = parent_of(table, vertex);
        ((pg_int *)columns[COUNT].data)[slot] = vertex == 1 ? PG_INT_NEG_INF : 3 - vertex;
        ((pg_list *)columns[LINKS].data)[slot] = (pg_list){links, vertex % 3};
    }
}

static void free_table(Table *table) {
    for (int i = 0; i < COLUMNS; i++) {
        pg_column_free(&table->columns[i]);
    }
    pg_graph_free(&table->graph);
    sample_free(&table->sample);
}

static void expect_row(const Table *table, pg_vertex vertex, pg_buffer *row) {
    pg_buffer_printf(row, "%s\t%s\t", id_of(table, vertex), id_of(table, parent_of(table, vertex)));
    pg_buffer_printf(row, vertex == 1 ? "-inf\t[" : "%d\t[", 3 - vertex);
    for (int i = 0; i < vertex % 3; i++) {
        pg_buffer_printf(row, "%s(%s,%d.5)", i > 0 ? "," : "",
                         id_of(table, parent_of(table, vertex + i + 1)), i);
    }
    pg_buffer_puts(row, "]\n");
}

static void check_file(const Table *table, const char *path) {
    pg_buffer expected = {0};
    pg_buffer_puts(&expected, "vertex\tParent\tCount\tLinks\n");
    for (pg_vertex vertex = 0; vertex < table->graph.vertices; vertex++) {
        expect_row(table, vertex, &expected);
    }
    char *text = pg_alloc(expected.size + 1, 1);
    FILE *file = fopen(path, "r");
    assert_non_null(file);
    assert_int_equal(fread(text, 1, expected.size + 1, file), expected.size);
    assert_memory_equal(text, expected.data, expected.size);
    fclose(file);
    free(text);
    pg_buffer_free(&expected);
}

static void check_read_back(const Table *table, const pg_column *written, const char *path) {
    pg_column column = column_of(table, written->name, written->type);
    pg_graph_read_input(&table->graph, path, NULL, &column);
    for (size_t slot = 0; slot < (size_t)table->graph.own; slot++) {
        size_t at = slot * column.type->size;
        assert_int_equal(
            pg_value_compare(column.type, (char *)column.data + at, (char *)written->data + at), 0);
    }
    pg_column_free(&column);
}

static void check_round_trip(pg_vertex vertices, IdStyle style, bool directory) {
    Table table;
    make_table(&table, vertices, style, directory);
    const char *path = ranks_path("result.tsv");
    pg_column *const columns[] = {&table.columns[PARENT], &table.columns[COUNT],
                                  &table.columns[LINKS]};
    pg_results_write(pg_results_open(path), &table.graph, COLUMNS, columns);
    if (pg_rank() == 0) {
        check_file(&table, path);
    }
    for (int i = 0; i < COLUMNS; i++) {
        check_read_back(&table, columns[i], path);
    }
    free_table(&table);
}

static void results_are_written_by_id_and_read_back(void **state) {
    (void)state;
    static const pg_vertex SIZES[] = {0, 1, 2, 700};
    for (IdStyle style = 0; style < ID_STYLES; style++) {
        for (size_t i = 0; i < sizeof SIZES / sizeof *SIZES; i++) {
            check_round_trip(SIZES[i], style, false);
        }
        check_round_trip(50, style, true);
    }
}

static void large_results_take_several_rounds(void **state) {
    (void)state;
    check_round_trip(110000, IDS_SHORT_NAMES, false);
}

static void vertices_without_a_line_get_the_default(void **state) {
    (void)state;
    Table table;
    make_table(&table, 9, IDS_SHORT_NAMES, false);
    pg_edge link = {3, 2};
    pg_column column = column_of(&table, "Links", &EDGE_LIST);
    pg_graph_read_input(&table.graph, ranks_write("links.txt", "v7 [(v0,4)]\n"),
                        &(pg_list){&link, 1}, &column);
    link.id = 5;
    for (pg_slot slot = 0; slot < table.graph.own; slot++) {
        const pg_list *links = (pg_list *)column.data + slot;
        assert_int_equal(links->size, 1);
        assert_int_equal(((const pg_edge *)links->items)->id,
                         table.graph.first + slot == 7 ? 0 : 3);
    }
    pg_column_free(&column);
    free_table(&table);
}

static void check_param(const Table *table) {
    const pg_graph *graph = &table->graph;
    pg_buffer text = {0};
    pg_buffer out = {0};
    pg_arena arena = {0};
    pg_list links = {0};
    pg_buffer_printf(&text, "[(%s,1),(inf,2),(%s,3)]", id_of(table, 39), id_of(table, 0));
    assert_true(
        pg_graph_parse_value(graph, &EDGE_LIST, pg_buffer_text(&text), &links, &arena, &out));
    const pg_edge expected[] = {{39, 1}, {PG_VERTEX_INF, 2}, {0, 3}};
    assert_int_equal(pg_value_compare(&EDGE_LIST, &links, &(pg_list){expected, 3}), 0);
    pg_graph_format(graph, &EDGE_LIST, &links, PG_AS_TEXT, &out);
    assert_string_equal(pg_buffer_text(&out), pg_buffer_text(&text));

    pg_vertex vertex = 39 - pg_rank();
    text.size = out.size = 0;
    pg_buffer_printf(&text, graph->named ? "\"%s\"" : "%s", id_of(table, vertex));
    pg_graph_format(graph, &pg_type_vertex, &vertex, PG_AS_JSON, &out);
    assert_string_equal(pg_buffer_text(&out), pg_buffer_text(&text));

    assert_false(pg_graph_parse_value(graph, &pg_type_vertex, "-777", &vertex, &arena, &out));
    assert_non_null(strstr(pg_buffer_text(&out), "-777"));
    pg_arena_free(&arena);
    pg_buffer_free(&text);
    pg_buffer_free(&out);
}

static void params_name_vertices_of_any_rank(void **state) {
    (void)state;
    for (IdStyle style = 0; style < ID_STYLES; style++) {
        Table table;
        make_table(&table, 40, style, false);
        check_param(&table);
        free_table(&table);
    }
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(results_are_written_by_id_and_read_back),
        cmocka_unit_test(large_results_take_several_rounds),
        cmocka_unit_test(vertices_without_a_line_get_the_default),
        cmocka_unit_test(params_name_vertices_of_any_rank),
    };
    ranks_start(&argc, &argv);
    return ranks_stop(cmocka_run_group_tests(tests, NULL, NULL));
}
