/* Finds the sums of one mirrored float over an edge list, which engine/gather.h has a kernel for.
 */
#include "opt/passes.h"

#include "stm/walk.h"

typedef struct {
    pg_arena *arena;
    Phase *phase;
} GatherSearch;

static bool note_gather(const Expr *expr, void *context) {
    GatherSearch *search = context;
    if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_MEMO) {
        expr = expr->source->value;
    }
    if (expr->reducer != REDUCE_SUM || expr->type != &type_float || expr->clauses.count != 1) {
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
    block_find(phase->body, note_gather, &(GatherSearch){arena, phase});
}
