/* Which loops may be reordered, their normal forms, and the line that is blamed otherwise. */
#include "opt/monotone.h"
#include "sema/check.h"
#include "unit/compiled.h"

#include <setjmp.h>

#include <cmocka.h>

/* The step's first statement is on line 11, and lines are separated by `;`. */
static const char PRELUDE[] = "param limit = 9\n"
                              "for v in V\n"
                              "  local D[v] := 0.5\n"
                              "  local N[v] := 1\n"
                              "  local P[v] := v\n"
                              "  local A[v] := true\n"
                              "  local T[v] := (0.5, v)\n"
                              "end\n"
                              "do\n"
                              "  for v in V\n"
                              "    ";

static pg_arena arena;
static Obstacle obstacle;

static int release(void **state) {
    (void)state;
    pg_arena_free(&arena);
    return 0;
}

static const Relaxation *analyze(const char *step, const char *until) {
    pg_buffer text = {0};
    pg_buffer_puts(&text, PRELUDE);
    for (const char *at = step; *at != '\0'; at++) {
        pg_buffer_put(&text, *at == ';' ? "\n    " : at, *at == ';' ? 5 : 1);
    }
    pg_buffer_printf(&text, "\n  end\nuntil %s\n", until);
    Diagnostics diagnostics;
    const Program *program = check_source(&arena, "loop.pal", text.data, text.size, &diagnostics);
    pg_buffer_free(&text);
    if (program == NULL) {
        fail_msg("does not compile: %s", step);
        return NULL;
    }
    return monotone_analyze(&arena, program, program->loops.items[0], &obstacle);
}

static const Relaxation *accepted(const char *step, const char *until) {
    const Relaxation *relaxation = analyze(step, until);
    if (relaxation == NULL) {
        fail_msg("%s\nline %d: %s", step, obstacle.line, obstacle.reason);
    }
    return relaxation;
}

static void assert_form(const char *step, const char *until, const char *words) {
    assert_says(relaxation_describe(&arena, accepted(step, until)), words);
}

#define OFFER "minimum [D[e.id] + e.w | e <- In[v]]"

static void spellings_of_shortest_paths_share_a_form(void **state) {
    (void)state;
    static const char *const SPELLINGS[] = {
        "local D[v] <?= " OFFER,
        "local D[v] := min(" OFFER ", D[v])",
        "let m = " OFFER ";if (m < D[v]);  local D[v] := m",
        "if (D[v] >= " OFFER ");  local D[v] := " OFFER,
        "let m = " OFFER ";local D[v] := (D[v] < m ? D[v] : m)",
        "let m = " OFFER ";if (!(m >= D[v]));  local D[v] <?= m",
        "let m = " OFFER ";if (m != inf);  if (m < D[v]);    local D[v] := m",
        "let m = min(D[v], " OFFER ");if (m != D[v]);  local D[v] := m",
        "local D[v] <?= minimum [d + e.w | e <- In[v], let d = D[e.id], d < inf]",
        "local D[v] <?= minimum [D[e.id] == inf ? inf : D[e.id] + e.w | e <- In[v]]",
        "local D[v] <?= minimum [D[e.id] < inf ? D[e.id] + e.w : inf | e <- In[v]]",
        "local D[v] := minimum([D[v]] ++ [D[e.id] + e.w | e <- In[v]])",
        "local D[v] := minimum [D[v], " OFFER "]",
        "let offers = [D[e.id] + e.w | e <- In[v]];local D[v] <?= minimum(offers)",
        "let edges = In[v];local D[v] <?= minimum [D[e.id] + e.w | e <- edges]",
        "for (d <- [D[e.id] + e.w | e <- In[v]]);  local D[v] <?= d",
        "for (e <- In[v]);  local D[v] <?= D[e.id] + e.w",
        "for (e <- Out[v]);  remote D[e.id] <?= D[v] + e.w",
        "if (D[v] != inf);  for (e <- Out[v]);    let d = D[v] + e.w;    if (d < D[e.id]);"
        "      remote D[e.id] <?= d",
        "let m = minimum [D[e.id] + e.w | e <- In[v], A[e.id]];local A[v] := false;"
        "if (m < D[v]);  local A[v] := true;  local D[v] := m",
    };
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++) {
        assert_form(SPELLINGS[i], "fix[D]", "along Out, offer x + w\nkernel: push and pull");
    }
}

static void spellings_of_reachability_share_a_form(void **state) {
    (void)state;
    static const char *const SPELLINGS[] = {
        "local A[v] |= or [A[e.id] | e <- In[v]]",
        "local A[v] := A[v] || maximum [A[e.id] | e <- In[v]]",
        "if (!and [!A[e.id] | e <- In[v]]);  local A[v] := true",
        "if (A[v] == false);  local A[v] := or [A[e.id] | e <- In[v]]",
        "for (e <- In[v]);  if (A[e.id]);    local A[v] := true",
        "if (A[v]);  for (e <- Out[v]);    remote A[e.id] |= true",
    };
    for (size_t i = 0; i < sizeof SPELLINGS / sizeof *SPELLINGS; i++) {
        assert_form(SPELLINGS[i], "fix[A]", "greatest offer\nalong Out, offer x\nkernel: push");
    }
}

static void spellings_of_the_widest_path_share_a_form(void **state) {
    (void)state;
    static const char *const TERMS[] = {"min(D[e.id], e.w)", "minimum [D[e.id], e.w]",
                                        "D[e.id] < e.w ? D[e.id] : e.w",
                                        "e.w >= D[e.id] ? D[e.id] : e.w"};
    for (size_t i = 0; i < sizeof TERMS / sizeof *TERMS; i++) {
        assert_form(pg_arena_printf(&arena, "local D[v] >?= maximum [%s | e <- In[v]]", TERMS[i]),
                    "fix[D]", "offer min(x, w)\nkernel: buckets");
    }
}

static void other_problems_have_their_forms(void **state) {
    (void)state;
    assert_form("local P[v] >?= maximum [P[e.id] | e <- Nbr[v]]", "fix[P]", "kernel: union-find");
    assert_form("local D[v] <?= minimum [D[e.id] < e.w ? e.w : D[e.id] | e <- In[v]]", "fix[D]",
                "offer max(w, x)");
    assert_form("if (N[v] > 0);  local P[v] <?= minimum [P[e.id] | e <- Out[v], N[e.id] == N[v]]",
                "fix[P]", "along In, offer x where 0 < N[to], N[from] == N[to]");
    assert_form("local T[v] <?= minimum [(T[e.id].0 + e.w, T[e.id].1) | e <- In[v]]", "fix[T]",
                "or a sum be rounded");
    assert_form("let (d, u) = minimum [(D[e.id] + e.w, e.id) | e <- In[v]];"
                "if (d < D[v]);  local D[v] := d;  local P[v] := u",
                "fix[D]", "x = (D, arrival, P)");
}

static void near_misses_name_their_line(void **state) {
    (void)state;
    static const struct {
        const char *step, *until;
        int line;
        const char *reason;
    } MISSES[] = {
        {"let m = " OFFER ";local D[v] <?= m + iteration", "fix[D]", 12, "`iteration`"},
        {"local D[v] <?= " OFFER ";local N[v] += 1", "fix[D]", 12, "`+=`"},
        {"local D[v] <?= " OFFER ";local N[v] := N[v] + 1", "fix[D]", 12, "N does not take offers"},
        {"local D[v] <?= " OFFER " + random()", "fix[D]", 11, "random()"},
        {"local D[v] <?= " OFFER " + sum [D[u] | u <- V]", "fix[D]", 11, "aggregate"},
        {"local D[v] <?= " OFFER ";assert D[v] > 0, \"no\"", "fix[D]", 12, "`assert`"},
        {"local D[v] <?= " OFFER, "fix[D] || iteration > 3", 13, "`until`"},
        {"local D[v] <?= " OFFER, "fix[N]", 13, "while D still changes"},
        {"local D[v] := " OFFER, "fix[D]", 11, "worse value"},
        {"local D[v] >?= " OFFER, "fix[D]", 11, "worse value"},
        {"let m = " OFFER ";if (m != D[v]);  local D[v] := m", "fix[D]", 12, "not just the best"},
        {"let m = " OFFER ";if (m < D[v]);  local D[v] := m + 1", "fix[D]", 13,
         "not just the best"},
        {"if (D[v] == inf);  local D[v] := " OFFER, "fix[D]", 11, "receiver's D"},
        {"for (e <- In[v]);  if (D[e.id] < D[v]);    local D[v] := D[e.id]", "fix[D]", 13, "`:=`"},
        {"local D[v] <?= minimum [9 - D[e.id] | e <- In[v]]", "fix[D]", 11, "reverses"},
        {"local D[v] <?= minimum [abs(D[e.id]) | e <- In[v]]", "fix[D]", 11, "`abs`"},
        {"local D[v] <?= minimum [D[e.id] + D[v] | e <- In[v]]", "fix[D]", 11, "both sides"},
        {"local D[v] <?= minimum [D[e.id] * e.w | e <- In[v]]", "fix[D]", 11, "products"},
        {"local D[v] <?= minimum [D[e.id] | e <- In[v],;D[e.id] > limit]", "fix[D]", 12,
         "shut out"},
        {"local D[v] <?= minimum [D[e.id] < limit ? inf : D[e.id] | e <- In[v]]", "fix[D]", 11,
         "shut out"},
        {"local D[v] <?= minimum [D[e.id] < e.w ? e.w : 0 | e <- In[v]]", "fix[D]", 11,
         "worse offer"},
        {"let unused = [1 / D[e.id] | e <- In[v]];local D[v] <?= " OFFER, "fix[D]", 11, "`/`"},
        {"for (d <- [m | m <- [" OFFER "], A[v]]);  local D[v] <?= d", "fix[D]", 11,
         "not on an edge"},
        {"local D[v] <?= sum [D[e.id] | e <- In[v]]", "fix[D]", 11, "`sum`"},
        {"local D[v] <?= minimum [D[P[e.id]] | e <- In[v]]", "fix[D]", 11, "not a neighbour"},
        {"remote D[P[v]] <?= D[v]", "fix[D]", 11, "not a neighbour"},
        {"local A[v] |= or [!A[e.id] | e <- In[v]]", "fix[A]", 11, "worse offer"},
        {"local T[v] <?= minimum [(e.w, T[e.id].1) | e <- In[v]]", "fix[T]", 11, "worse offer"},
        {"let m = minimum [D[e.id] | e <- In[v], A[e.id]];local A[v] := m <= D[v];local D[v] <?= m",
         "fix[D]", 12, "A is not just"},
        {"local D[v] <?= " OFFER ";local Out[v] := In[v]", "fix[D]", 12, "lists"},
    };
    for (size_t i = 0; i < sizeof MISSES / sizeof *MISSES; i++) {
        if (analyze(MISSES[i].step, MISSES[i].until) != NULL) {
            fail_msg("reordered: %s", MISSES[i].step);
        }
        assert_says(obstacle.reason, MISSES[i].reason);
        if (obstacle.line != MISSES[i].line) {
            fail_msg("line %d is blamed in: %s", obstacle.line, MISSES[i].step);
        }
    }
}

static void only_sums_along_paths_bound_a_loop(void **state) {
    (void)state;
    assert_true(relaxation_is_bounded(accepted("local D[v] <?= " OFFER, "fix[D]")));
    assert_true(relaxation_is_bounded(
        accepted("local T[v] <?= minimum [(T[e.id].0 + e.w, e.id) | e <- In[v]]", "fix[T]")));
    assert_false(relaxation_is_bounded(
        accepted("local N[v] <?= minimum [max(N[e.id] - 1, 0) | e <- In[v]]", "fix[N]")));
}

static void a_pull_needs_the_reverse_list(void **state) {
    (void)state;
    pg_graph_needs needs = {0};
    relaxation_needs(accepted("local D[v] <?= " OFFER, "fix[D]"), &needs);
    assert_int_equal(needs.lists[PG_OUT], PG_NEED_EDGES);
    assert_int_equal(needs.lists[PG_NBR], PG_NEED_NOTHING);
    assert_false(needs.directory);
}

static void lets_that_double_do_not_explode(void **state) {
    (void)state;
    const char *step = "let m0 = " OFFER;
    for (int i = 0; i < 60; i++) {
        step = pg_arena_printf(&arena, "%s;let m%d = min(m%d, m%d)", step, i + 1, i, i);
    }
    assert_null(analyze(pg_arena_printf(&arena, "%s;local D[v] <?= m60", step), "fix[D]"));
    assert_says(obstacle.reason, "too intricate");
}

static void lists_that_double_do_not_explode(void **state) {
    (void)state;
    const char *step = "let xs = In[v]";
    for (int i = 0; i < 60; i++) {
        step = pg_arena_printf(&arena, "%s;let xs = xs ++ xs", step);
    }
    assert_null(analyze(pg_arena_printf(&arena, "%s;local D[v] <?= " OFFER, step), "fix[D]"));
    assert_says(obstacle.reason, "too intricate");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_of_shortest_paths_share_a_form),
        cmocka_unit_test(spellings_of_reachability_share_a_form),
        cmocka_unit_test(spellings_of_the_widest_path_share_a_form),
        cmocka_unit_test(other_problems_have_their_forms),
        cmocka_unit_test(near_misses_name_their_line),
        cmocka_unit_test(only_sums_along_paths_bound_a_loop),
        cmocka_unit_test(a_pull_needs_the_reverse_list),
        cmocka_unit_test(lets_that_double_do_not_explode),
        cmocka_unit_test(lists_that_double_do_not_explode),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
