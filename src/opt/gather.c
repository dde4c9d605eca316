/* Marks what engine/gather.h can speed up: reading ahead, and reducing one mirrored scalar. */
#include "opt/passes.h"

#include "stm/walk.h"

typedef struct {
    pg_arena *arena;
    Phase *phase;
} GatherSearch;

static bool has_kernel(const Expr *expr) {
    switch (expr->reducer) {
    case REDUCE_SUM:
        return expr->type == &type_float;
    case REDUCE_MINIMUM:
    case REDUCE_MAXIMUM:
    case REDUCE_AND:
    case REDUCE_OR:
        return expr->type->kind <= TYPE_FLOAT;
    default:
        return false;
    }
}

static bool note_gather(const Expr *expr, void *context) {
    GatherSearch *search = context;
    if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_MEMO) {
        expr = expr->source->value;
    }
    if (!has_kernel(expr) || expr->clauses.count != 1) {
        return false;
    }
    const Expr *term = expr->args.items[0];
    if (term->kind == EXPR_RECEIVED && term->source->kind == SOURCE_MIRROR &&
        term->args.items[0]->variable == expr->clauses.items[0].variable) {
        VEC_PUSH(search->arena, search->phase->gathered, expr);
    }
    return false;
}

void find_gathers(pg_arena *arena, Phase *phase) {
    phase->reads_ahead = true;
    block_find(phase->body, note_gather, &(GatherSearch){arena, phase});
}
