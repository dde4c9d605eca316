/* What the analyses of opt/ allow in a loop, and which line they blame where they do not. */
#include "unit/compiled.h"

#include <setjmp.h>

#include <cmocka.h>

/* The step's first statement is on line 7. */
#define LOOP(lines)                                                                                \
    "for u in V\n  local X[u] := 1\n  local P[u] := u\nend\n"                                      \
    "do\n  for u in V\n    " lines "\n  end\nuntil fix[X]\n"

static const Phase *body_of(const char *source) {
    return compile_at(2, source)->phases.items[1];
}

static void every_reducer_with_an_update_is_remembered(void **state) {
    (void)state;
    const Phase *phase = body_of(LOOP("let a = minimum [X[e.id] | e <- In[u]]\n"
                                      "    let b = maximum [X[e.id] | e <- In[u], X[e.id] < X[u]]\n"
                                      "    let c = sum [X[e.id] | e <- Out[u]]\n"
                                      "    let d = product [X[e.id] | e <- Nbr[u]]\n"
                                      "    let f = and [X[e.id] > 0 | e <- In[u]]\n"
                                      "    let g = or [X[e.id] > 0 | e <- In[u]]\n"
                                      "    local X[u] := f && g ? a + b : c + d"));
    assert_int_equal(count_sources(phase, SOURCE_MEMO), 6);
    assert_int_equal(count_sources(phase, SOURCE_MIRROR), 1);
    assert_true(phase->inactivates);
}

static void mode_is_not_remembered_but_still_inactivates(void **state) {
    (void)state;
    const Machine *machine = compile_at(2, LOOP("local X[u] := mode [X[e.id] | e <- In[u]]"));
    assert_says(plan_of(machine), "no remember: line 7: `mode`");
    assert_true(machine->phases.items[1]->inactivates);
}

static void iteration_and_random_keep_every_vertex_running(void **state) {
    (void)state;
    assert_says(plan_of(compile_at(2, LOOP("local P[u] := u\n    local X[u] := iteration"))),
                "no inactivate: line 8: `iteration`");
    assert_says(plan_of(compile_at(2, LOOP("local X[u] := floor(random())"))),
                "no inactivate: line 7: random()");
}

static void requests_stand_for_a_chain_of_two_fields(void **state) {
    (void)state;
    assert_true(body_of(LOOP("local X[u] := X[P[u]]"))->inactivates);
    assert_says(plan_of(compile_at(2, LOOP("local X[u] := X[P[P[u]]]"))),
                "no inactivate: line 7: the chain is longer");
}

static void an_aggregate_of_own_fields_is_watched(void **state) {
    (void)state;
    assert_true(body_of(LOOP("local X[u] := maximum [X[v] | v <- V]"))->sources.items[0]->watched);
    assert_says(plan_of(compile_at(2, LOOP("local X[u] := maximum [X[P[v]] | v <- V]"))),
                "no remember: line 7: the aggregate's term reads other vertices");
}

static void a_remote_write_is_idempotent_only_if_nothing_undoes_it(void **state) {
    (void)state;
    assert_true(body_of(LOOP("remote X[P[u]] <?= 0"))->writes.items[0]->idempotent);
    assert_false(
        body_of(LOOP("remote X[P[u]] <?= 0\n    local X[u] := 5"))->writes.items[0]->idempotent);
    assert_false(body_of(LOOP("remote X[P[u]] += 1"))->writes.items[0]->idempotent);
}

static bool fix_is_monotonic(const char *source) {
    return compile_at(2, source)->loops.items[0]->fixes.items[0]->monotonic;
}

static void fix_keeps_a_copy_only_where_a_change_can_be_undone(void **state) {
    (void)state;
    assert_true(fix_is_monotonic(LOOP("local X[u] := 2")));
    assert_true(fix_is_monotonic(LOOP("local X[u] <?= 2\n    remote X[P[u]] <?= 1")));
    assert_false(fix_is_monotonic(LOOP("local X[u] := 2\n    remote X[P[u]] <?= 1")));
}

static void each_switch_turns_off_its_own_analysis(void **state) {
    (void)state;
    const char *source = LOOP("local X[u] := sum [X[e.id] | e <- In[u]]");
    const Phase *phase = compile_without("remember", source)->phases.items[1];
    assert_true(phase->inactivates && count_sources(phase, SOURCE_MEMO) == 0);
    phase = compile_without("inactivate", source)->phases.items[1];
    assert_true(!phase->inactivates && count_sources(phase, SOURCE_MEMO) == 1);
    assert_false(compile_at(1, source)->phases.items[1]->sources.items[0]->tracked);
}

static void a_float_sum_of_neighbours_is_gathered(void **state) {
    (void)state;
    const char *source = LOOP("local X[u] := sum [X[e.id] / 2 | e <- In[u]]");
    assert_int_equal(body_of(source)->gathered.count, 1);
    assert_int_equal(compile_without("gather", source)->phases.items[1]->gathered.count, 0);
    assert_int_equal(body_of(LOOP("local X[u] := sum [X[e.id] | e <- In[u]]"))->gathered.count, 0);
}

static void arithmetic_that_no_vertex_affects_is_done_once(void **state) {
    (void)state;
    const char *source = LOOP("local X[u] := X[u] * (1 - 1 / size(V))");
    assert_int_equal(body_of(source)->constants.count, 1);
    assert_int_equal(compile_without("hoist", source)->phases.items[1]->constants.count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_reducer_with_an_update_is_remembered),
        cmocka_unit_test(mode_is_not_remembered_but_still_inactivates),
        cmocka_unit_test(iteration_and_random_keep_every_vertex_running),
        cmocka_unit_test(requests_stand_for_a_chain_of_two_fields),
        cmocka_unit_test(an_aggregate_of_own_fields_is_watched),
        cmocka_unit_test(a_remote_write_is_idempotent_only_if_nothing_undoes_it),
        cmocka_unit_test(fix_keeps_a_copy_only_where_a_change_can_be_undone),
        cmocka_unit_test(each_switch_turns_off_its_own_analysis),
        cmocka_unit_test(a_float_sum_of_neighbours_is_gathered),
        cmocka_unit_test(arithmetic_that_no_vertex_affects_is_done_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
