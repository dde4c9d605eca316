/* name(...) is an extern if one is declared, and otherwise a built-in function or a reducer.
 * Functions have names of their own, so a variable called `size` hides nothing. */
#include "sema/checker.h"

#include "base/limits.h"
#include "sema/print.h"

typedef struct {
    Operator op; /* whose spelling is the name */
    int least, most;
    const char *usage;
} Builtin;

static const Builtin BUILTINS[] = {
    {OP_SIZE, 1, 1, "size(list) or size(V)"},
    {OP_CONTAINS, 2, 2, "contains(list, value)"},
    {OP_DISTINCT, 1, 1, "distinct(list)"},
    {OP_SORT, 1, 1, "sort(list)"},
    {OP_RANGE, 1, 2, "range(count) or range(from, to)"},
    {OP_COMMON, 2, 2, "common(list, list)"},
    {OP_EDGE, 2, 2, "edge(vertex, weight)"},
    {OP_MIN, 2, MAX_TUPLE_WIDTH, "min(a, b, ...) or minimum(list)"},
    {OP_MAX, 2, MAX_TUPLE_WIDTH, "max(a, b, ...) or maximum(list)"},
    {OP_ABS, 1, 1, "abs(x)"},
    {OP_SQRT, 1, 1, "sqrt(x)"},
    {OP_EXP, 1, 1, "exp(x)"},
    {OP_LOG, 1, 1, "log(x)"},
    {OP_POW, 2, 2, "pow(base, exponent)"},
    {OP_FLOOR, 1, 1, "floor(x)"},
    {OP_DIV, 2, 2, "div(a, b)"},
};

enum { BUILTIN_COUNT = sizeof BUILTINS / sizeof BUILTINS[0] };

static Expr *wrong_count(Checker *checker, const Syntax *call, const char *usage) {
    return check_error(checker, call->at, "`%s` does not take %d argument%s; write %s",
                       call->symbol->text, call->parts.count, call->parts.count == 1 ? "" : "s",
                       usage);
}

static Expr *call_builtin(Checker *checker, const Syntax *call, const Builtin *builtin) {
    if (call->parts.count < builtin->least || call->parts.count > builtin->most) {
        return wrong_count(checker, call, builtin->usage);
    }
    if (builtin->op == OP_SIZE && syntax_is_field(call->parts.items[0], "V")) {
        return build_expr(checker, EXPR_VERTEX_COUNT, &type_int, call->at);
    }
    Operand first = check_operand(checker, call->parts.items[0]);
    if (builtin->most == 1) {
        return check_unary_operator(checker, builtin->op, call->at, first);
    }
    if (call->parts.count == 1) {
        Operand zero = {build_integer(checker, 0, call->at), call->at};
        return check_operator(checker, builtin->op, call->at, zero, first);
    }
    for (int i = 1; i < call->parts.count; i++) {
        Operand next = check_operand(checker, call->parts.items[i]);
        first.expr = check_operator(checker, builtin->op, call->at, first, next);
    }
    return first.expr;
}

static Expr *call_extern(Checker *checker, const Syntax *call, const Meaning *meaning) {
    const Extern *declared = meaning->function;
    if (call->parts.count != declared->parameters.count) {
        return wrong_count(
            checker, call,
            pg_arena_printf(checker->arena, "it as line %d declares it", declared->line));
    }
    const char *user = pg_arena_printf(checker->arena, "`%s`", declared->name);
    Expr *expr = build_expr(checker, EXPR_CALL, declared->result, call->at);
    expr->function = declared;
    VEC_EACH (i, call->parts) {
        Operand argument = check_operand(checker, call->parts.items[i]);
        Expr *value = check_as(checker, argument, declared->parameters.items[i], user);
        VEC_PUSH(checker->arena, expr->args, value);
    }
    return meaning->returns_vertex ? check_as_vertex(checker, (Operand){expr, call->at}, user)
                                   : expr;
}

static Expr *call_random(Checker *checker, const Syntax *call) {
    if (call->parts.count > 0) {
        return wrong_count(checker, call, "random()");
    }
    Expr *expr = build_expr(checker, EXPR_RANDOM, &type_float, call->at);
    VEC_PUSH(checker->arena, checker->randoms, expr);
    return expr;
}

static Expr *call_unknown(Checker *checker, const Syntax *call) {
    Nearest nearest = {.sought = call->symbol->text};
    for (int i = 0; i < checker->program->externs.count && check_is_reporting(checker); i++) {
        nearest_offer(&nearest, checker->program->externs.items[i]->name);
    }
    for (int i = 0; i < BUILTIN_COUNT; i++) {
        nearest_offer(&nearest, operator_spelling(BUILTINS[i].op));
    }
    offer_reducers(&nearest);
    nearest_offer(&nearest, "random");
    VEC_EACH (i, call->parts) {
        check_expression(checker, call->parts.items[i]);
    }
    return check_unknown(checker, call, "is no function", &nearest,
                         "a C function is declared with `extern`");
}

Expr *check_call(Checker *checker, const Syntax *call) {
    const Meaning *meaning = check_meaning(checker, call->symbol);
    if (meaning->function != NULL) {
        return call_extern(checker, call, meaning);
    }
    const char *name = call->symbol->text;
    for (int i = 0; i < BUILTIN_COUNT; i++) {
        if (strcmp(name, operator_spelling(BUILTINS[i].op)) == 0) {
            return call_builtin(checker, call, &BUILTINS[i]);
        }
    }
    Reducer reducer = reducer_named(name);
    if (reducer != REDUCE_NONE) {
        return call->parts.count == 1
                   ? check_reduction(checker, reducer, call->parts.items[0], call->at)
                   : wrong_count(checker, call, pg_arena_printf(checker->arena, "%s(list)", name));
    }
    return strcmp(name, "random") == 0 ? call_random(checker, call) : call_unknown(checker, call);
}
