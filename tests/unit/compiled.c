#include "unit/compiled.h"

#include "codegen/codegen.h"
#include "opt/opt.h"
#include "sema/check.h"
#include "stm/build.h"
#include "stm/print.h"

#include <setjmp.h>

#include <cmocka.h>

static pg_arena arena;

static const Machine *compile(Options options, const char *source) {
    pg_arena_free(&arena);
    Diagnostics diagnostics;
    Program *program = check_source(&arena, "test.pal", source, strlen(source), &diagnostics);
    assert_non_null(program);
    opt_bound_loops(&arena, program);
    Machine *machine = stm_build(&arena, program, options);
    opt_annotate(&arena, machine);
    return machine;
}

const Machine *compile_at(int level, const char *source) {
    return compile(options_for_level(level), source);
}

const Machine *compile_without(const char *optimization, const char *source) {
    Options options = options_for_level(2);
    assert_true(options_disable(&options, optimization));
    return compile(options, source);
}

static const char *printed(void (*print)(const Machine *, pg_buffer *), const Machine *machine) {
    pg_buffer out = {0};
    print(machine, &out);
    const char *copy = pg_arena_printf(&arena, "%s", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return copy;
}

const char *plan_of(const Machine *machine) {
    return printed(print_plan, machine);
}

const char *dot_of(const Machine *machine) {
    return printed(print_dot, machine);
}

const char *c_of(const Machine *machine) {
    return printed(codegen, machine);
}

int count_sources(const Phase *phase, SourceKind kind) {
    int count = 0;
    VEC_EACH (i, phase->sources) {
        count += phase->sources.items[i]->kind == kind;
    }
    return count;
}

void assert_says(const char *whole, const char *words) {
    if (strstr(whole, words) == NULL) {
        fail_msg("\"%s\" is missing from:\n%s", words, whole);
    }
}
