/* The requests of a computed read are a slice of the phase: its loops, conditions and lets, as far
 * as they lead to the keys. A condition that is not known yet is left out, so a slice may ask for
 * more than the program reads, and never for less. */
#include "stm/lowering.h"

#include "stm/walk.h"

typedef struct {
    Lowering *lowering;
    const Source *route;
} Slicer;

static void cut_expr(Slicer *slicer, Expr *expr, Block *out);

static bool is_known(const Slicer *slicer, const Expr *expr) {
    return level_of(slicer->lowering, expr) < slicer->route->round;
}

static void add(Slicer *slicer, Block *out, Stmt stmt) {
    Stmt *copy = NEW(slicer->lowering->arena, Stmt);
    *copy = stmt;
    VEC_PUSH(slicer->lowering->arena, *out, copy);
}

static void add_all(Slicer *slicer, Block *out, Block block) {
    VEC_EACH (i, block) {
        VEC_PUSH(slicer->lowering->arena, *out, block.items[i]);
    }
}

/* Adds an `if` or a `for` whose blocks are already cut. */
static void add_control(Slicer *slicer, Block *out, Stmt control) {
    if (control.body.count + control.otherwise.count == 0) {
        return;
    }
    control.line = control.value->line;
    if (is_known(slicer, control.value)) {
        add(slicer, out, control);
    } else {
        add_all(slicer, out, control.body);
        add_all(slicer, out, control.otherwise);
    }
}

static void add_let(Slicer *slicer, Block *out, Variable *variable, Expr *value) {
    if (is_known(slicer, value)) {
        add(slicer, out, (Stmt){STMT_LET, value->line, .variable = variable, .value = value});
    }
}

static void cut_clauses(Slicer *slicer, const Expr *comprehension, int from, Block *out) {
    if (from == comprehension->clauses.count) {
        cut_expr(slicer, comprehension->args.items[0], out);
        return;
    }
    const Clause *clause = &comprehension->clauses.items[from];
    cut_expr(slicer, clause->value, out);
    if (clause->kind == CLAUSE_LET) {
        add_let(slicer, out, clause->variable, clause->value);
        cut_clauses(slicer, comprehension, from + 1, out);
        return;
    }
    Stmt control = {clause->kind == CLAUSE_GUARD ? STMT_IF : STMT_FOR, .value = clause->value,
                    .variable = clause->variable};
    cut_clauses(slicer, comprehension, from + 1, &control.body);
    add_control(slicer, out, control);
}

/* ?:, && and ||. */
static void cut_branches(Slicer *slicer, const Expr *expr, Block *out) {
    Stmt control = {STMT_IF, .value = expr->args.items[0]};
    cut_expr(slicer, control.value, out);
    cut_expr(slicer, expr->args.items[1],
             is_operator(expr, OP_OR) ? &control.otherwise : &control.body);
    if (expr->kind == EXPR_CHOICE) {
        cut_expr(slicer, expr->args.items[2], &control.otherwise);
    }
    add_control(slicer, out, control);
}

static bool asks_already(const Block *out, const Expr *key) {
    const Stmt *last = out->count > 0 ? out->items[out->count - 1] : NULL;
    return last != NULL && last->kind == STMT_REQUEST && expr_equal(last->target, key);
}

static void cut_expr(Slicer *slicer, Expr *expr, Block *out) {
    if (expr == NULL) {
        return;
    }
    if (expr->kind == EXPR_COMPREHENSION || expr->kind == EXPR_AGGREGATE) {
        cut_clauses(slicer, expr, 0, out);
        return;
    }
    if (expr->kind == EXPR_CHOICE || is_operator(expr, OP_AND) || is_operator(expr, OP_OR)) {
        cut_branches(slicer, expr, out);
        return;
    }
    VEC_EACH (i, expr->args) {
        cut_expr(slicer, expr->args.items[i], out);
    }
    if (expr->kind == EXPR_RECEIVED && expr->source->route == slicer->route &&
        !asks_already(out, expr->args.items[0])) {
        add(slicer, out,
            (Stmt){STMT_REQUEST, expr->line, .target = expr->args.items[0],
                   .source = expr->source->route});
    }
}

static Block cut_block(Slicer *slicer, Block block) {
    Block out = {0};
    VEC_EACH (i, block) {
        Stmt stmt = *block.items[i];
        cut_expr(slicer, stmt.target, &out);
        cut_expr(slicer, stmt.value, &out);
        if (stmt.kind == STMT_LET) {
            add_let(slicer, &out, stmt.variable, stmt.value);
        } else if (stmt.kind == STMT_IF || stmt.kind == STMT_FOR) {
            stmt.body = cut_block(slicer, stmt.body);
            stmt.otherwise = cut_block(slicer, stmt.otherwise);
            add_control(slicer, &out, stmt);
        }
    }
    return out;
}

Block slice_block(Lowering *lowering, Block block, const Source *route) {
    return drop_unused_lets(lowering, cut_block(&(Slicer){lowering, route}, block), true);
}

Block slice_expr(Lowering *lowering, Expr *expr, const Source *route) {
    Block out = {0};
    cut_expr(&(Slicer){lowering, route}, expr, &out);
    return drop_unused_lets(lowering, out, true);
}

static bool note_use(const Expr *expr, void *context) {
    Lowering *lowering = context;
    if (expr->kind == EXPR_VARIABLE) {
        lowering->variables[expr->variable->index].used = lowering->prunings;
    }
    return false;
}

static bool is_idle(const Lowering *lowering, const Stmt *stmt) {
    if (stmt->kind == STMT_LET) {
        return lowering->variables[stmt->variable->index].used != lowering->prunings;
    }
    bool is_control = stmt->kind == STMT_IF || stmt->kind == STMT_FOR;
    return is_control && stmt->body.count + stmt->otherwise.count == 0;
}

/* Works backwards and in place, so a let that only dropped ones use goes too. */
static Block prune(Lowering *lowering, Block block, bool even_if_they_fault) {
    int kept = block.count;
    for (int i = block.count - 1; i >= 0; i--) {
        Stmt *stmt = block.items[i];
        stmt->body = prune(lowering, stmt->body, even_if_they_fault);
        stmt->otherwise = prune(lowering, stmt->otherwise, even_if_they_fault);
        if (!is_idle(lowering, stmt) || (!even_if_they_fault && expr_may_fault(stmt->value))) {
            expr_find(stmt->target, note_use, lowering);
            expr_find(stmt->value, note_use, lowering);
            block.items[--kept] = stmt;
        }
    }
    return kept == 0 ? block : (Block){block.items + kept, block.count - kept, block.count - kept};
}

Block drop_unused_lets(Lowering *lowering, Block block, bool even_if_they_fault) {
    lowering->prunings++;
    return prune(lowering, block, even_if_they_fault);
}
