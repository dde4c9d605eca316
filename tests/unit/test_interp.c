/* The interpreter's values, and whole runs of it in this process. tests/lang has the language. */
#include "interp/interp.h"
#include "interp/value.h"
#include "sema/check.h"
#include "sema/types.h"

#include <setjmp.h>
#include <stddef.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

static pg_arena arena;

static int release(void **state) {
    (void)state;
    pg_arena_free(&arena);
    return 0;
}

static Value pair(Value first, Value second) {
    Value both = value_sequence(&arena, 2);
    both.items[0] = first;
    both.items[1] = second;
    return both;
}

static void sequences_compare_left_to_right(void **state) {
    (void)state;
    Value low = pair(value_whole(1), value_real(9));
    Value prefix = low;
    prefix.count = 1;
    assert_true(value_compare(low, pair(value_whole(2), value_real(0))) < 0);
    assert_true(value_compare(low, prefix) > 0);
    assert_true(value_compare(value_infinity(&arena, &type_edge, -1), low) < 0);
    assert_int_equal(value_compare(value_real(0.0), value_real(-0.0)), 0);
}

static void a_value_survives_the_layout_of_c(void **state) {
    (void)state;
    const Type *type = type_tuple(2, (const Type *[]){&type_bool, type_list(&type_edge)});
    const pg_type *layout = value_layout(&arena, type);
    Value value = pair(value_whole(1), pair(value_edge(&arena, 7, 0.5), value_edge(&arena, 8, -1)));
    char *stored = pg_arena_zeroed(&arena, 1, layout->size);
    value_store(&arena, layout, value, stored);
    const pg_list *edges = (const pg_list *)(stored + layout->offsets[1]);
    assert_int_equal(edges->size, 2);
    assert_int_equal(((const pg_edge *)edges->items)[1].id, 8);
    assert_int_equal(value_compare(value_load(&arena, layout, stored), value), 0);
}

static void a_kept_value_outlives_its_arena(void **state) {
    (void)state;
    pg_arena brief = {0};
    Collector edges = NO_ITEMS;
    for (pg_vertex id = 0; id < 100; id++) {
        value_collect(&brief, &edges, value_edge(&brief, id, 1));
    }
    Value kept = value_keep(&arena, edges.sequence);
    pg_arena_free(&brief);
    assert_int_equal(kept.count, 100);
    assert_int_equal(kept.items[99].items[0].whole, 99);
}

/* The results of the program on the path 1 -> 2 -> 3. */
static const char *results_of(const char *source) {
    char folder[] = "/tmp/palgol-interp-XXXXXX";
    assert_non_null(mkdtemp(folder));
    char *graph = pg_arena_printf(&arena, "%s/graph.txt", folder);
    char *results = pg_arena_printf(&arena, "%s/results.csv", folder);
    FILE *file = fopen(graph, "w");
    assert_true(fputs("1 2\n2 3\n", file) >= 0 && fclose(file) == 0);

    Diagnostics diagnostics;
    const Program *program = check_source(&arena, "test.pal", source, strlen(source), &diagnostics);
    char *argv[] = {"test", graph, "--quiet", "-o", results, NULL};
    assert_int_equal(interpret(program, 5, argv), 0);

    enum { ROOM = 256 };
    char *text = pg_arena_zeroed(&arena, ROOM, 1);
    file = fopen(results, "r");
    assert_true(fread(text, 1, ROOM - 1, file) > 0 && fclose(file) == 0);
    assert_true(unlink(graph) == 0 && unlink(results) == 0 && rmdir(folder) == 0);
    return text;
}

static void each_run_starts_afresh(void **state) {
    (void)state;
    static const char SOURCE[] = "do\n for v in V\n  for (e <- Out[v])\n"
                                 "   remote Depth[e.id] >?= Depth[v] + 1\n"
                                 "  local Rounds[v] += 1\n end\nuntil fix[Depth]";
    for (int run = 0; run < 2; run++) {
        assert_string_equal(results_of(SOURCE), "vertex,Depth,Rounds\n1,0,3\n2,1,3\n3,2,3\n");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sequences_compare_left_to_right),
        cmocka_unit_test(a_value_survives_the_layout_of_c),
        cmocka_unit_test(a_kept_value_outlives_its_arena),
        cmocka_unit_test(each_run_starts_afresh),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
