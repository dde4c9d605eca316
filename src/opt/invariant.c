/* Arithmetic that is the same for every vertex, such as (1 - damping) / size(V), is done once
 * before the pass. The C compiler cannot do that, since it may fault.
 *
 * Trees are shared with requests and memos, which run earlier, so they are copied to be changed. */
#include "opt/passes.h"

#include "stm/walk.h"

typedef struct {
    pg_arena *arena;
    Machine *machine;
    Phase *phase;
    Expr **aliases; /* by variable: the invariant leaf that a let names */
} Mover;

static bool is_invariant_leaf(const Expr *expr) {
    if (expr->kind == EXPR_RECEIVED) {
        return expr->source->kind == SOURCE_AGGREGATE || expr->source->kind == SOURCE_CONSTANT;
    }
    return expr->kind <= EXPR_INF || (expr->kind >= EXPR_GLOBAL && expr->kind <= EXPR_ITERATION);
}

static Expr *as_constant(Mover *mover, Expr *value) {
    Source *constant = NEW(mover->arena, Source);
    *constant = (Source){.kind = SOURCE_CONSTANT,
                         .index = mover->machine->index_count++,
                         .line = value->line,
                         .phase = mover->phase,
                         .value = value};
    VEC_PUSH(mover->arena, mover->phase->constants, constant);
    Expr *received = expr_new(mover->arena, EXPR_RECEIVED, value->type, value);
    received->source = constant;
    received->origin = value;
    return received;
}

static bool is_arithmetic(const Expr *expr) {
    bool converts = expr->kind == EXPR_CAST && expr->type == &type_float;
    return converts || (expr->kind == EXPR_OPERATOR && expr->op <= OP_BIT_XOR);
}

/* Sets `invariant` if the result is the same for every vertex. It is then left for the caller to
 * name, as part of something larger if possible. */
static Expr *move_within(Mover *mover, Expr *expr, bool *invariant);

static Expr *name_if_costly(Mover *mover, Expr *expr, bool invariant) {
    bool is_literal =
        expr->kind == EXPR_CAST && expr->args.count == 1 && expr->args.items[0]->kind == EXPR_INT;
    return invariant && is_arithmetic(expr) && !is_literal ? as_constant(mover, expr) : expr;
}

static Expr *move_from(Mover *mover, Expr *expr) {
    bool invariant = false;
    Expr *moved = expr != NULL ? move_within(mover, expr, &invariant) : NULL;
    return moved != NULL ? name_if_costly(mover, moved, invariant) : NULL;
}

static Expr *move_within(Mover *mover, Expr *expr, bool *invariant) {
    if (expr->kind == EXPR_VARIABLE && mover->aliases[expr->variable->index] != NULL) {
        expr = mover->aliases[expr->variable->index];
    }
    *invariant = is_invariant_leaf(expr);
    if (expr->args.count == 0 || expr->kind == EXPR_RANDOM || is_gathered(mover->phase, expr)) {
        return expr;
    }
    Expr *copy = NEW(mover->arena, Expr);
    *copy = *expr;
    copy->args = (Exprs){0};
    copy->clauses = (Clauses){0};
    VEC_EACH (i, expr->clauses) {
        Clause clause = expr->clauses.items[i];
        clause.value = move_from(mover, clause.value);
        VEC_PUSH(mover->arena, copy->clauses, clause);
    }
    bool *parts = pg_arena_zeroed(mover->arena, (size_t)expr->args.count, sizeof(bool));
    *invariant = is_arithmetic(expr);
    VEC_EACH (i, expr->args) {
        Expr *operand = move_within(mover, expr->args.items[i], &parts[i]);
        VEC_PUSH(mover->arena, copy->args, operand);
        *invariant = *invariant && parts[i];
    }
    for (int i = 0; !*invariant && i < copy->args.count; i++) {
        copy->args.items[i] = name_if_costly(mover, copy->args.items[i], parts[i]);
    }
    return copy;
}

/* A let stays even where it has an alias, since it is where a fault is raised. */
static Block move_from_block(Mover *mover, Block block) {
    Block moved = {0};
    VEC_EACH (i, block) {
        Stmt *stmt = NEW(mover->arena, Stmt);
        *stmt = *block.items[i];
        stmt->target = move_from(mover, stmt->target);
        stmt->value = move_from(mover, stmt->value);
        if (stmt->kind == STMT_LET && is_invariant_leaf(stmt->value)) {
            mover->aliases[stmt->variable->index] = stmt->value;
        }
        stmt->body = move_from_block(mover, stmt->body);
        stmt->otherwise = move_from_block(mover, stmt->otherwise);
        VEC_PUSH(mover->arena, moved, stmt);
    }
    return moved;
}

void move_invariants(pg_arena *arena, Machine *machine) {
    Expr **aliases = pg_arena_zeroed(arena, (size_t)machine->variable_count, sizeof(Expr *));
    VEC_EACH (i, machine->phases) {
        Phase *phase = machine->phases.items[i];
        phase->body = move_from_block(&(Mover){arena, machine, phase, aliases}, phase->body);
    }
}
