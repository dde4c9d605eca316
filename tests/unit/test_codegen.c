/* The form of the generated C. What it computes is tested end to end. */
#include "unit/compiled.h"

#include <setjmp.h>

#include <cmocka.h>

#define STEP(lines) "for u in V\n  " lines "\nend\n"

static void a_state_is_a_function_and_a_line_is_a_comment(void **state) {
    (void)state;
    const char *c = c_of(compile_at(2, STEP("local D[u] := u") STEP("local D[u] := D[D[u]]")));
    assert_says(c, "static int state_0(void) {");
    assert_says(c, "static int state_2(void) {");
    assert_says(c, "/* 5: local D[u] := D[D[u]] */");
    assert_says(c, "pg_vertex *const f_D = field_D.data;");
}

static void text_stays_text(void **state) {
    (void)state;
    const char *c = c_of(compile_at(2, STEP("assert u != inf, \"*/ %s ?\?/ \\\" {\" # /* */")));
    assert_says(c, "\"*/ %s \\?\\?/ \\\" {\"");
    assert_says(c, "/* 2: assert u != inf, \"* / %s ? ?/ \\\" {\" # / * * / */");
}

static void operands_that_can_fault_are_evaluated_in_order(void **state) {
    (void)state;
    const char *c = c_of(compile_at(1, "param n = 0\n" STEP("local X[u] := div(1, n) + n * n")));
    assert_says(c, "const pg_int value1 = pg_int_div(1, g0_n, PG_AT(3, u));");
    assert_says(c, "pg_int_add(value1, pg_int_multiply(");
}

static void an_edge_is_a_bare_vertex_where_no_weight_shows(void **state) {
    (void)state;
    const char *plain = "output N\n" STEP("local N[u] := size([e | e <- In[u]])");
    assert_null(strstr(c_of(compile_at(2, plain)), "pg_edge)"));
    assert_says(c_of(compile_at(2, STEP("local L[u] := [e | e <- In[u]]"))), "pg_edge)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_state_is_a_function_and_a_line_is_a_comment),
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(operands_that_can_fault_are_evaluated_in_order),
        cmocka_unit_test(an_edge_is_a_bare_vertex_where_no_weight_shows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
