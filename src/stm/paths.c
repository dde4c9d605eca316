/* Recognizes chains, wherever they start and whatever lets they pass through. */
#include "stm/lowering.h"

#include "stm/walk.h"

static int field_count(const Lowering *lowering) {
    return lowering->machine->program->fields.count;
}

static const VariableFacts *facts_of(const Lowering *lowering, const Expr *expr) {
    static const VariableFacts NONE;
    return expr->kind == EXPR_VARIABLE ? &lowering->variables[expr->variable->index] : &NONE;
}

/* A let of a computed vertex stays the base, so that the key is evaluated once. */
Path path_of(Lowering *lowering, const Expr *expr) {
    Path computed = {.kind = BASE_COMPUTED, .base = expr};
    const VariableFacts *facts = facts_of(lowering, expr);
    if (facts->is_running_vertex) {
        return (Path){.kind = BASE_SELF, .base = expr};
    }
    if (facts->definition != NULL) {
        Path path = path_of(lowering, facts->definition);
        return path.kind != BASE_COMPUTED ? path : computed;
    }
    if (is_operator(expr, OP_EDGE_ID) && facts_of(lowering, expr->args.items[0])->edges != NULL) {
        return (Path){.kind = BASE_NEIGHBOUR, .base = expr->args.items[0]};
    }
    if (is_operator(expr, OP_ID) || (expr->kind == EXPR_CAST && expr->type == &type_vertex)) {
        Path path = path_of(lowering, expr->args.items[0]);
        return path.kind != BASE_COMPUTED || path.fields.count > 0 ? path : computed;
    }
    Path path = read_path(lowering, expr);
    return path.fields.count > 0 ? path : computed;
}

Path read_path(Lowering *lowering, const Expr *expr) {
    Path path = {0};
    if (expr->kind == EXPR_READ) {
        path = path_of(lowering, expr->args.items[0]);
        VEC_PUSH(lowering->arena, path.fields, expr->field->index);
    } else if (is_operator(expr, OP_SIZE)) {
        path = path_of(lowering, expr->args.items[0]);
        if (path.fields.count > 0) {
            path.fields.items[path.fields.count - 1] += field_count(lowering);
        }
    }
    return path;
}

Chain chain_of(Path path) {
    return (Chain){path.fields.items, path.fields.count};
}

Expr *spell_chain(Lowering *lowering, Chain chain, Expr *vertex) {
    int count = field_count(lowering);
    for (int i = 0; i < chain.length; i++) {
        const Field *field = lowering->machine->program->fields.items[chain.fields[i] % count];
        vertex = expr_around(lowering->arena, EXPR_READ, field->type, vertex);
        vertex->field = field;
        if (chain.fields[i] >= count) {
            vertex = expr_around(lowering->arena, EXPR_OPERATOR, &type_int, vertex);
            vertex->op = OP_SIZE;
        }
    }
    return vertex;
}

Source *loaded_edges(Lowering *lowering, const Expr *list) {
    Path path = path_of(lowering, list);
    if (path.kind != BASE_SELF || path.fields.count != 1) {
        return NULL;
    }
    int field = path.fields.items[0];
    return field < EDGE_LIST_FIELDS && !lowering->mutated[field] ? lowering->edges[field] : NULL;
}

static void survey_binding(Lowering *lowering, const Variable *variable, const Expr *value,
                           bool ranges) {
    survey_expr(lowering, value);
    if (variable != NULL) {
        VariableFacts facts = {.definition = ranges ? NULL : value,
                               .edges = ranges ? loaded_edges(lowering, value) : NULL};
        lowering->variables[variable->index] = facts;
    }
}

static void survey_parts(Lowering *lowering, const Expr *expr) {
    if (expr->kind == EXPR_AGGREGATE) {
        lowering->variables[expr->variable->index].is_running_vertex = true;
    }
    VEC_EACH (i, expr->clauses) {
        const Clause *clause = &expr->clauses.items[i];
        survey_binding(lowering, clause->variable, clause->value, clause->kind == CLAUSE_GENERATOR);
    }
    VEC_EACH (i, expr->args) {
        survey_expr(lowering, expr->args.items[i]);
    }
}

void survey_expr(Lowering *lowering, const Expr *expr) {
    if (expr == NULL) {
        return;
    }
    Path path = read_path(lowering, expr);
    if (path.fields.count == 0) {
        survey_parts(lowering, expr);
    } else if (path.kind == BASE_COMPUTED) {
        survey_expr(lowering, path.base);
    }
    if (path.fields.count > 1) {
        VEC_PUSH(lowering->arena, lowering->chains, chain_of(path));
    }
}

static void survey_statement(const Stmt *stmt, void *lowering) {
    bool binds = stmt->kind == STMT_FOR || stmt->kind == STMT_LET;
    survey_expr(lowering, stmt->target);
    survey_binding(lowering, binds ? stmt->variable : NULL, stmt->value, stmt->kind == STMT_FOR);
}

void survey_block(Lowering *lowering, Block block) {
    block_visit(block, survey_statement, lowering);
}
