/* Comprehensions, with or without a reducer. One whose first generator is V is an aggregate: it has
 * a running vertex of its own, and the variables around it are out of its reach (see copy.c). */
#include "sema/checker.h"

#include "sema/print.h"

Reducer reducer_named(const char *name) {
    for (Reducer reducer = REDUCE_MINIMUM; reducer <= REDUCE_MODE; reducer++) {
        if (strcmp(name, reducer_spelling(reducer)) == 0) {
            return reducer;
        }
    }
    return REDUCE_NONE;
}

void offer_reducers(Nearest *nearest) {
    for (Reducer reducer = REDUCE_MINIMUM; reducer <= REDUCE_MODE; reducer++) {
        nearest_offer(nearest, reducer_spelling(reducer));
    }
}

void check_clause(Checker *checker, const Syntax *syntax, Clauses *clauses) {
    Operand value = check_operand(checker, syntax->parts.items[1]);
    Clause clause = {CLAUSE_LET, NULL, value.expr};
    if (syntax->kind != SYNTAX_LET) {
        clause = (Clause){CLAUSE_GENERATOR, NULL, check_as_list(checker, value, "`<-`")};
    }
    int place = clauses->count;
    VEC_PUSH(checker->arena, *clauses, clause);
    const Syntax *pattern = syntax->parts.items[0];
    Variable *variable =
        clause.kind == CLAUSE_LET
            ? check_bind(checker, pattern, clause.value->type, clause.value, clauses)
            : check_bind(checker, pattern, clause.value->type->parts[0], NULL, clauses);
    clauses->items[place].variable = variable;
}

static void check_clauses(Checker *checker, const Syntax *syntax, Expr *expr) {
    for (int i = 1; i < syntax->parts.count; i++) {
        const Syntax *clause = syntax->parts.items[i];
        if (i == 1 && syntax_is_field(clause->parts.items[1], "V")) {
            expr->kind = EXPR_AGGREGATE;
            expr->variable =
                check_bind(checker, clause->parts.items[0], &type_vertex, NULL, &expr->clauses);
            checker->vertex = expr->variable;
            checker->aggregate_start = expr->variable->index;
        } else if (clause->kind == SYNTAX_GENERATOR || clause->kind == SYNTAX_LET) {
            check_clause(checker, clause, &expr->clauses);
        } else {
            Clause guard = {CLAUSE_GUARD, NULL, check_condition(checker, clause, "a guard")};
            VEC_PUSH(checker->arena, expr->clauses, guard);
        }
    }
}

/* Fills in the clauses, and returns the term. */
static Operand open_comprehension(Checker *checker, const Syntax *syntax, Expr *expr) {
    int mark = checker->shadowed.count;
    Variable *vertex = checker->vertex;
    int aggregate_start = checker->aggregate_start;
    check_clauses(checker, syntax, expr);
    Operand term = check_operand(checker, syntax->parts.items[0]);
    check_leave_scope(checker, mark);
    checker->vertex = vertex;
    checker->aggregate_start = aggregate_start;
    return term;
}

/* sum(xs) is sum [item | item <- xs]. */
static Operand open_list(Checker *checker, const Syntax *syntax, Expr *expr, const char *user) {
    Operand list = check_operand(checker, syntax);
    list.expr = check_as_list(checker, list, user);
    Variable *item = check_new_variable(checker, "item", list.expr->type->parts[0]);
    VEC_PUSH(checker->arena, expr->clauses, (Clause){CLAUSE_GENERATOR, item, list.expr});
    return (Operand){build_variable(checker, item, list.at), list.at};
}

static const Type *ordered_term_type(Checker *checker, Operand *term, const char *user) {
    if (!type_is_flat(term->expr->type)) {
        term->expr = check_error(checker, term->at,
                                 "%s cannot take %s, as no list is infinite; reduce a key such as "
                                 "(size(xs), v), or use sort()",
                                 user, type_name(term->expr->type));
    }
    check_note_observed(checker, term->expr->type);
    /* A term of unknown type never has a value, so the result is the infinity of an empty list. */
    return checker->closing ? type_replace(term->expr->type, &type_unknown, &type_infinite)
                            : term->expr->type;
}

static const Type *term_type(Checker *checker, Reducer reducer, Operand *term, const char *user) {
    switch (reducer) {
    case REDUCE_NONE:
        return term->expr->type;
    case REDUCE_SUM:
    case REDUCE_PRODUCT:
        return check_number_type(checker, term, user);
    case REDUCE_AND:
    case REDUCE_OR:
        return &type_bool;
    default:
        return ordered_term_type(checker, term, user);
    }
}

Expr *check_reduction(Checker *checker, Reducer reducer, const Syntax *list, Position at) {
    const char *user = pg_arena_printf(checker->arena, "`%s`", reducer_spelling(reducer));
    Expr *expr = build_expr(checker, EXPR_COMPREHENSION, &type_unknown, at);
    expr->reducer = reducer;
    Operand term = list->kind == SYNTAX_COMPREHENSION ? open_comprehension(checker, list, expr)
                                                      : open_list(checker, list, expr, user);
    const Type *type = term_type(checker, reducer, &term, user);
    VEC_PUSH(checker->arena, expr->args, check_as(checker, term, type, user));
    expr->type = reducer == REDUCE_NONE ? check_type_limits(checker, type_list(type), at) : type;
    return expr;
}
