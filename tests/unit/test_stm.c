/* Which sources a phase gets, in which rounds, and the states that come of it. */
#include "unit/compiled.h"

#include <setjmp.h>

#include <cmocka.h>

#define START "for u in V\n  local A[u] := u\n  local B[u] := u\n  local P[u] := u\nend\n"
#define STEP(line) START "for u in V\n  " line "\nend\n"
#define JUMPING START "do\n  for u in V\n    local P[u] := P[P[u]]\n  end\nuntil fix[P]\n"

static const Phase *second_step(int level, const char *source) {
    return compile_at(level, source)->phases.items[1];
}

static void two_fields_at_one_vertex_share_a_request(void **state) {
    (void)state;
    const Phase *phase = second_step(1, STEP("local X[u] := (A[P[u]], B[P[u]], A[P[u]])"));
    assert_int_equal(count_sources(phase, SOURCE_ROUTE), 1);
    assert_int_equal(count_sources(phase, SOURCE_ANSWER), 2);
    assert_int_equal(phase->rounds, 2);
}

static void a_chain_passes_through_lets(void **state) {
    (void)state;
    const Phase *phase = second_step(1, STEP("let p = P[P[u]]\n  local X[u] := P[P[p]]"));
    assert_int_equal(phase->rounds, 3);
}

static void a_neighbour_shares_the_readers_chain(void **state) {
    (void)state;
    const Phase *phase =
        second_step(1, STEP("local X[u] := min(P[P[u]], minimum [P[P[e.id]] | e <- Nbr[u]])"));
    assert_int_equal(count_sources(phase, SOURCE_ANSWER), 1);
    assert_int_equal(count_sources(phase, SOURCE_MIRROR), 1);
    assert_int_equal(phase->rounds, 3);
}

static void a_computed_read_waits_for_its_key(void **state) {
    (void)state;
    assert_int_equal(second_step(1, STEP("local X[u] := P[min(A[u], B[u])]"))->rounds, 2);
    assert_int_equal(
        second_step(1, STEP("local X[u] := P[minimum [A[e.id] | e <- In[u]]]"))->rounds, 3);
}

static void an_unknown_guard_does_not_delay_a_request(void **state) {
    (void)state;
    const Phase *phase =
        second_step(1, STEP("if (A[B[u]] == u)\n    local X[u] := P[min(A[u], u)]"));
    assert_int_equal(phase->rounds, 2);
}

static void a_guard_does_delay_a_call_of_the_users_c(void **state) {
    (void)state;
    const Phase *phase = second_step(
        1, "extern pick(int): int\n" STEP("if (A[B[u]] == u)\n    local X[u] := P[pick(1)]"));
    assert_int_equal(phase->rounds, 4);
}

static void only_what_is_read_is_loaded(void **state) {
    (void)state;
    const Machine *machine =
        compile_at(1, STEP("local X[u] := sum [size(Out[e.id]) | e <- In[u]]"));
    assert_int_equal(machine->needs.lists[PG_NBR], PG_NEED_NOTHING);
    assert_int_equal(machine->needs.lists[PG_IN], PG_NEED_EDGES);
    assert_int_equal(machine->needs.lists[PG_OUT], PG_NEED_DEGREES);
    assert_false(machine->needs.weights || machine->needs.directory);
}

static void a_written_edge_list_is_read_by_requests(void **state) {
    (void)state;
    const Machine *machine = compile_at(
        1,
        STEP("local Out[u] := [e | e <- Out[u], A[e.id] != u]") "for u in V\n  local X[u] := "
                                                                "[A[e.id] | e <- Out[u]]\nend\n");
    assert_int_equal(count_sources(machine->phases.items[1], SOURCE_MIRROR), 1);
    assert_int_equal(count_sources(machine->phases.items[2], SOURCE_MIRROR), 0);
    assert_int_equal(count_sources(machine->phases.items[2], SOURCE_ROUTE), 1);
}

static void hoisting_mirrors_a_term_instead_of_its_fields(void **state) {
    (void)state;
    const char *source = STEP("local X[u] := or [A[e.id] < B[e.id] | e <- In[u]]");
    assert_int_equal(count_sources(second_step(2, source), SOURCE_MIRROR), 1);
    assert_int_equal(
        count_sources(compile_without("hoist", source)->phases.items[1], SOURCE_MIRROR), 2);
}

static int exchanges_in_an_iteration(const Machine *machine) {
    const Node *test = machine->entry;
    while (test->kind != NODE_TEST) {
        test = test->next;
    }
    int exchanges = 0;
    for (const Node *node = test->other; node != test; node = node->next) {
        exchanges += node->kind == NODE_EXCHANGE;
    }
    return exchanges;
}

static void merging_and_fusing_remove_exchanges(void **state) {
    (void)state;
    assert_int_equal(exchanges_in_an_iteration(compile_at(1, JUMPING)), 2);
    assert_int_equal(exchanges_in_an_iteration(compile_without("fuse", JUMPING)), 3);
    assert_int_equal(exchanges_in_an_iteration(compile_without("merge", JUMPING)), 3);
    assert_int_equal(exchanges_in_an_iteration(compile_at(0, JUMPING)), 4);
}

static void the_plan_shows_a_derivation_by_round(void **state) {
    (void)state;
    const char *plan = plan_of(compile_at(1, STEP("local X[u] := P[P[P[P[u]]]]")));
    assert_says(plan, "round 1: u sends u to P[u]\n");
    assert_says(plan, "round 2: P[u] sends P[P[u]] to u\n");
    assert_says(plan, "round 2: P[u] sends u to P[P[u]]\n");
    assert_says(plan, "round 3: P[P[u]] sends P[P[P[P[u]]]] to u\n");
}

static void the_plan_names_each_combiner(void **state) {
    (void)state;
    assert_says(plan_of(compile_at(1, STEP("remote A[P[u]] <?= u"))),
                "writes to A, combined by <?=");
}

static void the_picture_has_an_arrow_for_each_exchange(void **state) {
    (void)state;
    const char *dot = dot_of(compile_at(1, JUMPING));
    assert_says(dot, "s0 -> s1;");
    assert_says(dot, "s1 -> s2;");
    assert_says(dot, "s3 -> end;");
    assert_says(dot, "s3 -> s2;");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_fields_at_one_vertex_share_a_request),
        cmocka_unit_test(a_chain_passes_through_lets),
        cmocka_unit_test(a_neighbour_shares_the_readers_chain),
        cmocka_unit_test(a_computed_read_waits_for_its_key),
        cmocka_unit_test(an_unknown_guard_does_not_delay_a_request),
        cmocka_unit_test(a_guard_does_delay_a_call_of_the_users_c),
        cmocka_unit_test(only_what_is_read_is_loaded),
        cmocka_unit_test(a_written_edge_list_is_read_by_requests),
        cmocka_unit_test(hoisting_mirrors_a_term_instead_of_its_fields),
        cmocka_unit_test(merging_and_fusing_remove_exchanges),
        cmocka_unit_test(the_plan_shows_a_derivation_by_round),
        cmocka_unit_test(the_plan_names_each_combiner),
        cmocka_unit_test(the_picture_has_an_arrow_for_each_exchange),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
