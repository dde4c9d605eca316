/* Lowers a phase in two passes. The first collects its chains, so that the planner sees them
 * together. The second copies the trees. */
#include "stm/lowering.h"

#include "stm/walk.h"

static Expr *lower_expr(Lowering *lowering, const Expr *expr);

/* What follows, until the scope is restored, is evaluated only as `control` allows. */
static void enter_guard(Lowering *lowering, const Expr *control) {
    int level = lowering->strict ? level_of(lowering, control) : 0;
    if (level > lowering->scope.guard_level) {
        lowering->scope.guard_level = level;
    }
}

static void leave_guards(Lowering *lowering, const Scope *outer) {
    lowering->scope.guard_level = outer->guard_level;
    lowering->scope.positions.count = outer->positions.count;
}

static Expr *lower_let(Lowering *lowering, const Variable *variable, const Expr *value) {
    Expr *lowered = lower_expr(lowering, value);
    lowering->variables[variable->index].level = level_of(lowering, lowered);
    return lowered;
}

static Expr *lower_generator(Lowering *lowering, Variable *variable, const Expr *list) {
    Source *edges = lowering->variables[variable->index].edges;
    Expr *lowered = NULL;
    if (edges != NULL) {
        Expr *vertex = expr_variable(lowering->arena, lowering->scope.vertex, list);
        lowered = receive(lowering, edges, vertex, list);
    } else {
        lowered = lower_let(lowering, variable, list);
    }
    enter_guard(lowering, lowered);
    VEC_PUSH(lowering->arena, lowering->scope.positions,
             expr_variable(lowering->arena, variable, list));
    return lowered;
}

static Clause lower_clause(Lowering *lowering, Clause clause) {
    if (clause.kind == CLAUSE_GENERATOR) {
        clause.value = lower_generator(lowering, clause.variable, clause.value);
    } else if (clause.kind == CLAUSE_LET) {
        clause.value = lower_let(lowering, clause.variable, clause.value);
    } else {
        clause.value = lower_expr(lowering, clause.value);
        enter_guard(lowering, clause.value);
    }
    return clause;
}

static Expr *lower_parts(Lowering *lowering, const Expr *expr) {
    Scope outer = lowering->scope;
    Expr *copy = NEW(lowering->arena, Expr);
    *copy = *expr;
    copy->args = (Exprs){0};
    copy->clauses = (Clauses){0};
    VEC_EACH (i, expr->clauses) {
        Clause clause = lower_clause(lowering, expr->clauses.items[i]);
        VEC_PUSH(lowering->arena, copy->clauses, clause);
    }
    bool branches =
        expr->kind == EXPR_CHOICE || is_operator(expr, OP_AND) || is_operator(expr, OP_OR);
    VEC_EACH (i, expr->args) {
        Expr *operand = lower_expr(lowering, expr->args.items[i]);
        VEC_PUSH(lowering->arena, copy->args, operand);
        if (branches && i == 0) {
            enter_guard(lowering, operand);
        }
    }
    for (int i = 0; expr->kind == EXPR_RANDOM && i < outer.positions.count; i++) {
        VEC_PUSH(lowering->arena, copy->args, outer.positions.items[i]);
    }
    leave_guards(lowering, &outer);
    return copy;
}

/* Lowers an expression that has a scope to itself. */
static Expr *lower_alone(Lowering *lowering, const Expr *expr, Scope scope, bool is_aggregate) {
    Scope outer = lowering->scope;
    lowering->scope = scope;
    Expr *lowered = (is_aggregate ? lower_parts : lower_expr)(lowering, expr);
    VEC_EACH (i, lowering->scope.routes) {
        Source *route = lowering->scope.routes.items[i];
        route->requests = slice_expr(lowering, lowered, route);
    }
    lowering->scope = outer;
    return lowered;
}

static Expr *lower_aggregate(Lowering *lowering, const Expr *expr) {
    Source *aggregate = new_source(lowering, SOURCE_AGGREGATE, expr);
    aggregate->vertex = expr->variable;
    aggregate->value = lower_alone(lowering, expr, (Scope){.vertex = expr->variable}, true);
    aggregate->round = level_of(lowering, aggregate->value) + 1;
    return receive(lowering, aggregate, NULL, expr);
}

static Expr *lower_path(Lowering *lowering, Path path, const Expr *expr) {
    Chain chain = chain_of(path);
    if (path.kind == BASE_SELF) {
        return read_chain(lowering, chain, path.base->variable, expr);
    }
    if (path.kind == BASE_NEIGHBOUR) {
        Expr *value = read_chain(lowering, chain, lowering->holder, expr);
        return read_mirror(lowering, value, path.base, expr);
    }
    return read_computed(lowering, lower_expr(lowering, path.base), chain, expr);
}

static Expr *lower_expr(Lowering *lowering, const Expr *expr) {
    if (expr == NULL) {
        return NULL;
    }
    if (expr->kind == EXPR_AGGREGATE) {
        return lower_aggregate(lowering, expr);
    }
    Path path = read_path(lowering, expr);
    if (path.fields.count > 0) {
        return lower_path(lowering, path, expr);
    }
    if (is_operator(expr, OP_ID)) {
        path = path_of(lowering, expr);
        if (path.kind != BASE_COMPUTED && path.fields.count == 0) {
            return lower_expr(lowering, expr->args.items[0]); /* it is surely a vertex */
        }
    }
    Expr *hoisted = hoist(lowering, expr);
    return hoisted != NULL ? hoisted : lower_parts(lowering, expr);
}

static Block lower_block(Lowering *lowering, Block block) {
    Block lowered = {0};
    VEC_EACH (i, block) {
        Scope outer = lowering->scope;
        Stmt *stmt = NEW(lowering->arena, Stmt);
        *stmt = *block.items[i];
        stmt->target = lower_expr(lowering, stmt->target);
        if (stmt->kind == STMT_FOR) {
            stmt->value = lower_generator(lowering, stmt->variable, stmt->value);
        } else if (stmt->kind == STMT_LET) {
            stmt->value = lower_let(lowering, stmt->variable, stmt->value);
        } else {
            stmt->value = lower_expr(lowering, stmt->value);
            enter_guard(lowering, stmt->value);
        }
        stmt->body = lower_block(lowering, stmt->body);
        stmt->otherwise = lower_block(lowering, stmt->otherwise);
        leave_guards(lowering, &outer);
        VEC_PUSH(lowering->arena, lowered, stmt);
    }
    return lowered;
}

/* With arguments that the program never gives them, these could crash or exhaust memory. */
static bool is_risky(const Expr *expr, void *unused) {
    (void)unused;
    return expr->kind == EXPR_CALL || is_operator(expr, OP_RANGE);
}

static void survey_item(Lowering *lowering, const Item *item) {
    if (item->variable != NULL) {
        lowering->variables[item->variable->index].is_running_vertex = true;
    }
    survey_expr(lowering, item->value);
    survey_block(lowering, item->body);
    lowering->strict |= expr_find(item->value, is_risky, NULL) != NULL ||
                        block_find(item->body, is_risky, NULL) != NULL;
}

static void plan_chains(Lowering *lowering, const Items *lets, const Item *item) {
    lowering->strict = false;
    lowering->chains.count = 0;
    lowering->shared = (Sources){0};
    VEC_EACH (i, *lets) {
        survey_item(lowering, lets->items[i]);
    }
    if (item != NULL) {
        survey_item(lowering, item);
    }
    lowering->scheme = chain_plan(lowering->arena, lowering->chains.items, lowering->chains.count);
    lowering->derived = pg_arena_zeroed(lowering->arena, (size_t)lowering->scheme.transfers.count,
                                        sizeof(Source *));
}

/* Lets keep their order, so that the first to fail is the one reported. */
static void lower_lets(Lowering *lowering, Phase *phase, const Items *lets, int round) {
    phase->lets.count = 0;
    VEC_EACH (i, *lets) {
        Let *let = NEW(lowering->arena, Let);
        let->global = lets->items[i]->global;
        let->value = lower_alone(lowering, lets->items[i]->value, (Scope){0}, false);
        int level = level_of(lowering, let->value);
        let->round = round = level > round ? level : round;
        lowering->assigned_in[let->global->index] = phase;
        lowering->global_levels[let->global->index] = round;
        VEC_PUSH(lowering->arena, phase->lets, let);
    }
}

void lower_phase(Lowering *lowering, Phase *phase, const Items *lets, int first_round) {
    const Item *item = phase->item;
    lowering->phase = phase;
    plan_chains(lowering, lets, item);
    lower_lets(lowering, phase, lets, first_round);
    if (item == NULL) {
        return;
    }
    Scope scope = {.vertex = item->variable, .running_only = item->variable != NULL};
    phase->condition = lower_alone(lowering, item->value, scope, false);
    lowering->scope = scope;
    phase->body = drop_unused_lets(lowering, lower_block(lowering, item->body), false);
    VEC_EACH (i, lowering->scope.routes) {
        Source *route = lowering->scope.routes.items[i];
        route->requests = slice_block(lowering, phase->body, route);
    }
}
