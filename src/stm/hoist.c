/* A term that depends on the neighbour alone, such as Rank[e.id] / Degree[e.id], is computed once
 * at the neighbour and mirrored, instead of once for each edge. */
#include "stm/lowering.h"

#include "stm/walk.h"

typedef struct {
    const Expr *edge;
    int line; /* a fault that travels has no line of its own, so the term must be on one */
    int reads;
    bool costly;
} Term;

/* A global that changes would change every mirrored value, or cost a round. */
static bool is_constant(const Lowering *lowering, const Global *global) {
    const Phase *phase = lowering->assigned_in[global->index];
    return phase == NULL || (phase->loop == NULL && phase != lowering->phase);
}

static bool is_portable(const Lowering *lowering, const Expr *expr) {
    switch (expr->kind) {
    case EXPR_GLOBAL:
        return is_constant(lowering, expr->global);
    case EXPR_OPERATOR:
        return expr->op <= OP_ORDER;
    case EXPR_CAST:
        return expr->type->kind <= TYPE_FLOAT;
    case EXPR_BOOL:
    case EXPR_INT:
    case EXPR_FLOAT:
    case EXPR_INF:
    case EXPR_VERTEX_COUNT:
    case EXPR_CHOICE:
    case EXPR_PART:
        return true;
    default:
        return false;
    }
}

static bool gather(Lowering *lowering, const Expr *expr, Term *term) {
    if (expr->line != term->line) {
        return false;
    }
    Path path = read_path(lowering, expr);
    if (path.fields.count > 0) {
        bool same = term->edge == NULL || term->edge->variable == path.base->variable;
        term->edge = path.base;
        term->reads++;
        return path.kind == BASE_NEIGHBOUR && same;
    }
    term->costly |= expr->kind == EXPR_OPERATOR && expr->op >= OP_DIVIDE && expr->op <= OP_POW;
    bool portable = is_portable(lowering, expr);
    for (int i = 0; portable && i < expr->args.count; i++) {
        portable = gather(lowering, expr->args.items[i], term);
    }
    return portable;
}

static Expr *at_holder(Lowering *lowering, const Expr *expr) {
    Path path = read_path(lowering, expr);
    if (path.fields.count > 0) {
        return read_chain(lowering, chain_of(path), lowering->holder, expr);
    }
    Expr *copy = NEW(lowering->arena, Expr);
    *copy = *expr;
    copy->args = (Exprs){0};
    VEC_EACH (i, expr->args) {
        Expr *operand = at_holder(lowering, expr->args.items[i]);
        VEC_PUSH(lowering->arena, copy->args, operand);
    }
    return copy;
}

Expr *hoist(Lowering *lowering, const Expr *expr) {
    Term term = {.line = expr->line};
    if (!lowering->machine->options.on[OPT_HOIST] || lowering->scope.positions.count == 0 ||
        expr->type->kind > TYPE_FLOAT || !gather(lowering, expr, &term) ||
        term.reads < (term.costly ? 1 : 2)) {
        return NULL;
    }
    return read_mirror(lowering, at_holder(lowering, expr), term.edge, expr);
}
