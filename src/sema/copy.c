/* A comprehension over V is computed once for the whole graph, so it can name no variable of the
 * step around it. Yet `let mean = ...` and then a sum of (X[u] - mean) is a natural thing to write.
 * So a let whose value is the same at every vertex is copied into the comprehension. */
#include "sema/checker.h"

#include "base/limits.h"

typedef enum { COPY_SOUND, COPY_VARIES, COPY_TOO_LARGE } Outcome;

typedef struct {
    Checker *checker;
    Outcome outcome;
} Copier;

static Origin *origin_of(const Copier *copier, const Variable *variable) {
    return &copier->checker->origins.items[variable->index];
}

static Variable *rebind(Copier *copier, Variable *variable) {
    if (variable == NULL) {
        return NULL;
    }
    Variable *fresh = check_new_variable(copier->checker, variable->name, variable->type);
    origin_of(copier, variable)->copy = fresh;
    return fresh;
}

static void unbind(Copier *copier, const Variable *variable) {
    if (variable != NULL) {
        origin_of(copier, variable)->copy = NULL;
    }
}

/* Returns NULL once the outcome is not COPY_SOUND. */
static Expr *copy(Copier *copier, const Expr *expr, int depth) {
    Checker *checker = copier->checker;
    if (expr == NULL || expr->kind == EXPR_RANDOM || expr->kind == EXPR_FIX) {
        copier->outcome = COPY_VARIES;
    } else if (++checker->copied_nodes > MAX_COPIED_NODES || depth > MAX_EXPRESSION_DEPTH) {
        copier->outcome = COPY_TOO_LARGE;
    }
    if (expr == NULL || copier->outcome != COPY_SOUND) {
        return NULL;
    }
    if (expr->kind == EXPR_VARIABLE) {
        const Origin *origin = origin_of(copier, expr->variable);
        return origin->copy != NULL ? build_variable(checker, origin->copy, position_of(expr))
                                    : copy(copier, origin->definition, depth + 1);
    }
    Expr *twin = build_expr(checker, expr->kind, expr->type, position_of(expr));
    *twin = *expr;
    twin->args = (Exprs){0};
    twin->clauses = (Clauses){0};
    twin->variable = rebind(copier, expr->variable);
    VEC_EACH (i, expr->clauses) {
        Clause clause = expr->clauses.items[i];
        clause.value = copy(copier, clause.value, ++depth);
        clause.variable = rebind(copier, clause.variable);
        VEC_PUSH(checker->arena, twin->clauses, clause);
    }
    VEC_EACH (i, expr->args) {
        Expr *arg = copy(copier, expr->args.items[i], depth + 1);
        VEC_PUSH(checker->arena, twin->args, arg);
    }
    unbind(copier, expr->variable);
    VEC_EACH (i, expr->clauses) {
        unbind(copier, expr->clauses.items[i].variable);
    }
    return twin;
}

Expr *check_carry_in(Checker *checker, const Variable *variable, Position at) {
    Copier copier = {checker, COPY_SOUND};
    Expr *value = copy(&copier, origin_of(&copier, variable)->definition, checker->depth);
    if (copier.outcome == COPY_VARIES) {
        return check_error(checker, at,
                           "a comprehension over V has one value for the whole graph, so it cannot "
                           "use `%s`, which varies; use it outside the comprehension",
                           variable->name);
    }
    if (copier.outcome == COPY_TOO_LARGE) {
        return check_error(checker, at,
                           "`%s` is too large to repeat inside a comprehension over V; define it "
                           "with a `let` before the step",
                           variable->name);
    }
    return value;
}
