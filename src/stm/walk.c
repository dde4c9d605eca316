#include "stm/walk.h"

#include "sema/print.h"
#include "sema/types.h"
#include "stm/machine.h"

const Expr *expr_find(const Expr *expr, ExprTest *test, void *context) {
    if (expr == NULL || test(expr, context)) {
        return expr;
    }
    const Expr *found = NULL;
    for (int i = 0; found == NULL && i < expr->clauses.count; i++) {
        found = expr_find(expr->clauses.items[i].value, test, context);
    }
    for (int i = 0; found == NULL && i < expr->args.count; i++) {
        found = expr_find(expr->args.items[i], test, context);
    }
    return found;
}

const Expr *block_find(Block block, ExprTest *test, void *context) {
    const Expr *found = NULL;
    for (int i = 0; found == NULL && i < block.count; i++) {
        const Stmt *stmt = block.items[i];
        found = expr_find(stmt->target, test, context);
        found = found != NULL ? found : expr_find(stmt->value, test, context);
        found = found != NULL ? found : block_find(stmt->body, test, context);
        found = found != NULL ? found : block_find(stmt->otherwise, test, context);
    }
    return found;
}

void block_visit(Block block, StmtVisit *visit, void *context) {
    VEC_EACH (i, block) {
        visit(block.items[i], context);
        block_visit(block.items[i]->body, visit, context);
        block_visit(block.items[i]->otherwise, visit, context);
    }
}

static bool same_node(const Expr *a, const Expr *b) {
    return a->kind == b->kind && a->type == b->type && a->op == b->op && a->reducer == b->reducer &&
           a->integer == b->integer && a->real == b->real && a->variable == b->variable &&
           a->global == b->global && a->field == b->field && a->function == b->function &&
           a->loop == b->loop && a->source == b->source && a->args.count == b->args.count;
}

/* Comprehensions bind variables of their own, so no two are equal. */
bool expr_equal(const Expr *a, const Expr *b) {
    bool equal = same_node(a, b) && a->clauses.count == 0 && b->clauses.count == 0;
    for (int i = 0; equal && i < a->args.count; i++) {
        equal = expr_equal(a->args.items[i], b->args.items[i]);
    }
    return equal || a == b;
}

static bool operator_faults(const Expr *expr) {
    if (expr->op >= OP_ADD && expr->op <= OP_BIT_XOR) {
        bool total = expr->type == &type_float && (expr->op == OP_NEGATE || expr->op == OP_ABS);
        return expr->type != &type_bool && !total;
    }
    return expr->op == OP_ID || expr->op == OP_INDEX || expr->op == OP_RANGE;
}

static bool faults_itself(const Expr *expr, void *unused) {
    (void)unused;
    switch (expr->kind) {
    case EXPR_OPERATOR:
        return operator_faults(expr);
    case EXPR_CAST:
        return expr->type == &type_vertex ||
               (type_holds(expr->args.items[0]->type, TYPE_VERTEX) && expr->type != &type_float);
    case EXPR_CALL:
        return true;
    case EXPR_COMPREHENSION:
    case EXPR_AGGREGATE:
        return expr->reducer == REDUCE_SUM || expr->reducer == REDUCE_PRODUCT;
    case EXPR_RECEIVED:
        return expr->source->kind == SOURCE_ANSWER || expr_may_fault(expr->source->value);
    default:
        return false;
    }
}

bool expr_may_fault(const Expr *expr) {
    return expr_find(expr, faults_itself, NULL) != NULL;
}

bool is_operator(const Expr *expr, Operator op) {
    return expr->kind == EXPR_OPERATOR && expr->op == op;
}

Expr *expr_new(pg_arena *arena, ExprKind kind, const Type *type, const Expr *like) {
    Expr *expr = NEW(arena, Expr);
    *expr = (Expr){.kind = kind, .type = type, .line = like->line, .column = like->column};
    return expr;
}

Expr *expr_around(pg_arena *arena, ExprKind kind, const Type *type, Expr *operand) {
    Expr *expr = expr_new(arena, kind, type, operand);
    VEC_PUSH(arena, expr->args, operand);
    return expr;
}

Expr *expr_variable(pg_arena *arena, Variable *variable, const Expr *like) {
    Expr *expr = expr_new(arena, EXPR_VARIABLE, variable->type, like);
    expr->variable = variable;
    return expr;
}

const char *expr_text(pg_arena *arena, const Expr *expr) {
    pg_buffer out = {0};
    print_expr(&out, expr);
    const char *copy = pg_arena_printf(arena, "%s", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return copy;
}
