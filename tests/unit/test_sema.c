/* The checker: inferred types, and the tree that later stages are promised. */
#include "sema/check.h"
#include "sema/lattice.h"
#include "sema/print.h"

#include <setjmp.h>
#include <stddef.h>

#include <cmocka.h>

static pg_arena arena;
static pg_buffer text;

static int release(void **state) {
    (void)state;
    pg_arena_free(&arena);
    pg_buffer_free(&text);
    return 0;
}

static const Program *check(const char *source) {
    Diagnostics diagnostics;
    const Program *program =
        check_source(&arena, "some/where/test.pal", source, strlen(source), &diagnostics);
    diagnostics_print(&diagnostics, stderr);
    assert_non_null(program);
    return program;
}

static const Program *step(const char *statements) {
    return check(pg_arena_printf(&arena, "for v in V\n %s\nend", statements));
}

static const Program *with_value(const char *expression) {
    return step(pg_arena_printf(&arena, "let x = %s", expression));
}

static const Expr *value_of(const char *expression) {
    return with_value(expression)->items.items[0]->body.items[0]->value;
}

static const char *first_field_type(const char *statements) {
    return type_name(step(statements)->fields.items[EDGE_LIST_FIELDS]->type);
}

static const char *printed(const Expr *expr) {
    text.size = 0;
    print_expr(&text, expr);
    return pg_buffer_text(&text);
}

static void types_are_interned_and_joined(void **state) {
    (void)state;
    const Type *a = type_tuple(2, (const Type *[]){&type_vertex, type_list(&type_float)});
    const Type *b = type_tuple(2, (const Type *[]){&type_int, type_list(&type_unknown)});
    assert_ptr_equal(type_list(a), type_list(a));
    assert_string_equal(type_name(type_join(a, b)), "(int, [float])");
    assert_null(type_join(a, &type_edge));
    assert_null(type_join(&type_bool, &type_infinite));
    assert_int_equal(type_depth(a), 2);
    assert_int_equal(type_size(a), 4);
    assert_false(type_is_flat(a));
}

static void a_field_has_the_least_type_that_holds_its_writes(void **state) {
    (void)state;
    assert_string_equal(first_field_type("local A[v] := inf"), "vertex");
    assert_string_equal(first_field_type("local A[v] := v\n local A[v] += v"), "int");
    assert_string_equal(first_field_type("local A[v] := A[v] + B[v]\n remote B[v] *= 0.5"),
                        "float");
    assert_string_equal(first_field_type("local A[v] := A[v] & B[v]\n local B[v] |= v > v"),
                        "bool");
    assert_string_equal(first_field_type("local A[v] := []"), "[vertex]");
    assert_string_equal(first_field_type("local A[v] := (1, [])\n local A[v] := (inf, In[v])"),
                        "(int, [edge])");
    assert_string_equal(first_field_type("local A[v] := minimum [A[e.id] | e <- In[v]]"), "vertex");
}

static void conversions_go_into_literals_and_are_casts_elsewhere(void **state) {
    (void)state;
    const Expr *sum = value_of("(true ? 0 : inf) + size(V) * 0.5");
    const Expr *choice = sum->args.items[0];
    assert_int_equal(choice->args.items[1]->kind, EXPR_FLOAT);
    assert_int_equal(choice->args.items[2]->kind, EXPR_INF);
    assert_ptr_equal(choice->args.items[2]->type, &type_float);
    assert_int_equal(sum->args.items[1]->args.items[0]->kind, EXPR_CAST);
    assert_int_equal(value_of("In[3]")->args.items[0]->kind, EXPR_CAST);
}

static void a_vertex_meets_an_int_without_a_cast(void **state) {
    (void)state;
    const Expr *less = value_of("3 < v");
    assert_int_equal(less->op, OP_GREATER);
    assert_int_equal(less->args.items[0]->op, OP_ORDER);
    assert_int_equal(value_of("Id[v]")->kind, EXPR_VARIABLE);
    assert_int_equal(value_of("Id[min(v, v)]")->op, OP_ID);
}

static void only_real_uses_need_integer_ids(void **state) {
    (void)state;
    assert_int_equal(with_value("v == inf ? -inf : min(v, Id[v])")->integer_id_line, 0);
    assert_int_equal(step("let far = inf\n let x = far + 1")->integer_id_line, 0);
    assert_int_equal(check("param p: [vertex] = [1]\nlet x = p")->integer_id_line, 0);
    assert_int_equal(step("let x = v\n let y = [x] ++ [1]\n let z = v + 1")->integer_id_line, 3);
    assert_int_equal(with_value("v == 0")->integer_id_line, 2);
    assert_int_equal(with_value("In[0]")->integer_id_line, 2);
}

static void weights_are_needed_only_where_they_can_show(void **state) {
    (void)state;
    assert_false(with_value("[id | (id, _) <- common(In[v], Out[v])]")->uses_weights);
    assert_false(with_value("contains(In[v], v)")->uses_weights);
    assert_true(with_value("[w | (_, w) <- In[v]]")->uses_weights);
    assert_true(with_value("sort(In[v])")->uses_weights);
    assert_true(with_value("In[v] == Out[v]")->uses_weights);
    assert_true(step("local A[v] := In[v]")->uses_weights);
    assert_true(check("param e = edge(inf, 1)\nlet x = e.id")->uses_weights);
}

static void patterns_are_spelled_out(void **state) {
    (void)state;
    const Block *body = &step("let (a, (_, b)) = (1, (2, 0.5))")->items.items[0]->body;
    assert_int_equal(body->count, 4);
    assert_string_equal(body->items[3]->variable->name, "b");
    assert_string_equal(printed(body->items[3]->value), "tuple.1");
    assert_ptr_equal(body->items[3]->value->args.items[0]->variable, body->items[2]->variable);
}

static void a_uniform_let_is_copied_into_an_aggregate(void **state) {
    (void)state;
    const Block *body =
        &step("let a = sum [2 | u <- V]\n let b = sum [a * a | u <- V]")->items.items[0]->body;
    const Expr *square = body->items[1]->value->args.items[0];
    assert_string_equal(printed(square), "sum [2 | u <- V] * sum [2 | u <- V]");
    assert_ptr_not_equal(square->args.items[0]->variable, square->args.items[1]->variable);
}

static void items_and_draws_are_numbered_in_source_order(void **state) {
    (void)state;
    const Program *program = check("do\n stop v where true\n do\n  let x = [random() | y <- "
                                   "[random()]]\n until true\nuntil true\nstop v where true");
    const Item *inner = program->loops.items[1];
    assert_ptr_equal(inner->parent, program->loops.items[0]);
    assert_int_equal(inner->last_line, 5);
    assert_int_equal(program->items.items[1]->index, 1);
    assert_int_equal(program->step_count, 2);
    assert_int_equal(inner->items.items[0]->value->args.items[0]->integer, 0);
    assert_string_equal(program->name, "test");
    assert_string_equal(program->file, "test.pal");
}

static void defaults_are_text_for_the_job(void **state) {
    (void)state;
    const Program *program = check("param a = [(-0x10, 1e3), (2, inf)]\nparam b = \"x\\\"y\"\n"
                                   "param c\nlet d = 1 - c + c * 0.5");
    assert_string_equal(program->globals.items[0]->fallback, "[(-16,1000.0),(2,inf)]");
    assert_string_equal(type_name(program->globals.items[0]->type), "[(int, float)]");
    assert_string_equal(program->globals.items[1]->fallback, "\"x\"\"y\"");
    assert_ptr_equal(program->globals.items[2]->type, &type_float);
}

static void printing_gives_the_source_back(void **state) {
    (void)state;
    static const char *const SOURCES[] = {
        "(1 + 2) * 3 - (4 - 5) - -6",
        "(true ? false : true) ? 0.5 : 2.0",
        "!(v == 3) && (true || false)",
        "-size(V) % abs(~1)",
        "sum [(e.w, 1).0 | e <- In[v] ++ Out[v], let n = e.id, n != -inf]",
        "[Nbr[u][0] | u <- V, contains(range(1, 2), 1)]",
    };
    for (size_t i = 0; i < sizeof SOURCES / sizeof SOURCES[0]; i++) {
        assert_string_equal(printed(value_of(SOURCES[i])), SOURCES[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(types_are_interned_and_joined),
        cmocka_unit_test(a_field_has_the_least_type_that_holds_its_writes),
        cmocka_unit_test(conversions_go_into_literals_and_are_casts_elsewhere),
        cmocka_unit_test(a_vertex_meets_an_int_without_a_cast),
        cmocka_unit_test(only_real_uses_need_integer_ids),
        cmocka_unit_test(weights_are_needed_only_where_they_can_show),
        cmocka_unit_test(patterns_are_spelled_out),
        cmocka_unit_test(a_uniform_let_is_copied_into_an_aggregate),
        cmocka_unit_test(items_and_draws_are_numbered_in_source_order),
        cmocka_unit_test(defaults_are_text_for_the_job),
        cmocka_unit_test(printing_gives_the_source_back),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
