/* Values as text, and cells. */
#include "io/text.h"
#include "unit/io_checks.h"

static const pg_type *const of_edge[] = {&pg_type_edge};
static const pg_type *const of_int[] = {&pg_type_int};
static const pg_type edges = {PG_LIST, sizeof(pg_list), false, 1, of_edge, NULL};
static const pg_type ints = {PG_LIST, sizeof(pg_list), false, 1, of_int, NULL};

static const char *const ids[] = {"7", "a,b", "inf", "say \"hi\"", " x"};

static void label(void *context, pg_vertex vertex, pg_buffer *out) {
    (void)context;
    pg_buffer_puts(out, ids[vertex]);
}

static bool find(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    *vertex = 0;
    if (!*(const bool *)context) {
        return number == 7;
    }
    while (*vertex < (pg_vertex)COUNT(ids) && !pg_span_equal(id, pg_span_of(ids[*vertex]))) {
        ++*vertex;
    }
    return *vertex < (pg_vertex)COUNT(ids);
}

static void values_are_read_and_written(void **state) {
    (void)state;
    /* Where `json` is NULL, `text` is the problem. */
    static const struct {
        const pg_type *type;
        bool named;
        const char *given, *text, *json;
    } cases[] = {
        {&pg_type_bool, false, "TRUE", "true", "true"},
        {&pg_type_bool, false, "0", "false", "false"},
        {&pg_type_bool, false, "2", "'2' is not a bool: write true or false", NULL},
        {&pg_type_int, false, " 1e3 ", "1000", "1000"},
        {&pg_type_int, false, "-Infinity", "-inf", "\"-inf\""},
        {&pg_type_int, false, "1.5", "'1.5' is not an int", NULL},
        {&pg_type_int, false, "1e19", "'1e19' is not an int: write up to 64 bits, in plain digits",
         NULL},
        {&pg_type_float, false, "2.50", "2.5", "2.5"},
        {&pg_type_float, false, "nan", "'nan' is not a float", NULL},
        {&pg_type_vertex, false, "007", "7", "7"},
        {&pg_type_vertex, false, "inf", "inf", "\"inf\""},
        {&pg_type_vertex, false, "8", "'8' is not a vertex of this graph", NULL},
        {&pg_type_vertex, false, "x", "'x' is not a vertex of this graph, whose ids are integers",
         NULL},
        {&pg_type_vertex, true, "8",
         "'8' is not a vertex of this graph, whose ids are names; if the file writes numbers as "
         "7.0 or 007, give --ids numbers",
         NULL},
        {&pg_type_vertex, true, "a,b", "a,b", "\"a,b\""},
        {&pg_type_vertex, true, "-inf", "-inf", "\"-inf\""},
        {&pg_type_edge, false, "7, 0.5", "(7,0.5)", "[7,0.5]"},
        {&pg_type_edge, false, "(7)", "'(7)' is not of the form (vertex, float)", NULL},
        {&ints, false, "1,2, 3", "[1,2,3]", "[1,2,3]"},
        {&ints, false, "[ ]", "[]", "[]"},
        {&ints, false, "[1,,2]", "'[1,,2]' is not of the form [int]", NULL},
        {&ints, false, "[1] 2", "'[1] 2' is not of the form [int]", NULL},
        {&edges, true, "[(\"inf\", 1), [inf, inf]]", "[(\"inf\",1),(inf,inf)]",
         "[[\"inf\",1],[\"inf\",\"inf\"]]"},
        {&edges, true, "(\"a,b\",1),(\" x\",2)", "[(\"a,b\",1),(\" x\",2)]",
         "[[\"a,b\",1],[\" x\",2]]"},
        {&edges, true, "[(\"say \"\"hi\"\"\",1)]", "[(\"say \"\"hi\"\"\",1)]",
         "[[\"say \\\"hi\\\"\",1]]"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        bool named = cases[i].named;
        const pg_vertex_writer writer = {label, NULL, named};
        pg_arena arena = {0};
        pg_buffer out = {0};
        void *value = pg_arena_take(&arena, cases[i].type->size);
        bool valid = pg_parse_value(cases[i].type, pg_span_of(cases[i].given),
                                    &(pg_vertex_finder){find, &named, named}, value, &arena, &out);
        assert_int_equal(valid, cases[i].json != NULL);
        if (valid) {
            pg_format_json(cases[i].type, value, &writer, &out);
            assert_string_equal(pg_buffer_text(&out), cases[i].json);
            out.size = 0;
            pg_format_value(cases[i].type, value, &writer, &out);
        }
        assert_string_equal(pg_buffer_text(&out), cases[i].text);
        pg_buffer_free(&out);
        pg_arena_free(&arena);
    }
}

static void the_name_inf_is_not_reserved(void **state) {
    (void)state;
    bool named = true;
    pg_vertex vertex = 0;
    assert_true(pg_parse_value(&pg_type_vertex, pg_span_of("inf"),
                               &(pg_vertex_finder){find, &named, named}, &vertex, NULL, NULL));
    assert_int_equal(vertex, 2);
}

static void cells_are_quoted_where_needed(void **state) {
    (void)state;
    static const struct {
        char separator;
        const char *name, *cell;
    } cases[] = {
        {'\t', "a,b c", "a,b c"},
        {'\t', "a\tb", "\"a\tb\""},
        {'\t', "a\r\nb", "\"a\r\nb\""},
        {'\t', "5\"", "\"5\"\"\""},
        {'\t', "=1+1", "=1+1"},
        {'\t', "#tag", "\"#tag\""},
        {',', "a,b", "\"a,b\""},
        {',', "=1+1", "'=1+1"},
        {',', "@SUM(1,2)", "\"'@SUM(1,2)\""},
        {',', "-2+3", "'-2+3"},
        {',', "-5", "-5"},
        {',', "x ", "\"x \""},
        {',', "-Infinity", "'-Infinity"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        pg_buffer out = {0};
        pg_buffer_printf(&out, "\"%s", cases[i].name);
        pg_finish_cell(&out, 1, cases[i].separator, true);
        assert_string_equal(pg_buffer_text(&out) + 1, cases[i].cell);
        pg_buffer_free(&out);
    }
    assert_int_equal(pg_separator_for("x.CSV"), ',');
    assert_int_equal(pg_separator_for("x.csv.gz"), ',');
    assert_int_equal(pg_separator_for("x.csv.tsv"), '\t');
    assert_int_equal(pg_separator_for(NULL), '\t');
}

static void strange_bytes_are_escaped(void **state) {
    (void)state;
    pg_buffer out = {0};
    pg_span text = pg_span_of("\\\n\303\251\351\355\240\200");
    pg_format_json_string(text, &out);
    assert_string_equal(pg_buffer_text(&out),
                        "\"\\\\\\u000a\303\251\\ufffd\\ufffd\\ufffd\\ufffd\"");
    assert_string_equal(pg_span_excerpt(text).text, "'\\\\x0a\303\251\\xe9\\xed\\xa0\\x80'");
    out.size = 0;
    memset(pg_buffer_extend(&out, 100), '\1', 100);
    assert_true(pg_span_ends_with(pg_span_of(pg_span_excerpt((pg_span){out.data, out.size}).text),
                                  "\\x01...'"));
    pg_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_read_and_written),
        cmocka_unit_test(the_name_inf_is_not_reserved),
        cmocka_unit_test(cells_are_quoted_where_needed),
        cmocka_unit_test(strange_bytes_are_escaped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
