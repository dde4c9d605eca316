/* Finds the reductions over an edge list that a vertex can remember.
 *
 * When a neighbour's value changes, the term is evaluated from the neighbour's side, with the old
 * value and with the new. So it may use only what is at hand there: the edge, mirrors read through
 * it, the reader's own fields, globals, and lets made of those. */
#include "opt/passes.h"

#include "opt/inputs.h"
#include "stm/walk.h"

typedef struct {
    pg_arena *arena;
    Machine *machine;
    Phase *phase;
    Clauses lets; /* those of the step so far */
    int generators;
} Rememberer;

typedef struct {
    Rememberer *rememberer;
    Source *memo;
    const Variable *edge;
    Obstacle obstacle;
} Candidate;

static bool is_obstacle(const Expr *expr, void *context);

static bool has_let(Clauses lets, const Variable *variable, int *at) {
    for (*at = 0; *at < lets.count; ++*at) {
        if (lets.items[*at].variable == variable) {
            return true;
        }
    }
    return false;
}

/* Adds a let of the step after the lets that it needs. */
static bool take_let(Candidate *candidate, const Variable *variable) {
    Rememberer *rememberer = candidate->rememberer;
    int at = 0;
    if (has_let(candidate->memo->lets, variable, &at) ||
        !has_let(rememberer->lets, variable, &at)) {
        return true;
    }
    Clause let = rememberer->lets.items[at];
    if (expr_find(let.value, is_obstacle, candidate) != NULL) {
        return false;
    }
    VEC_PUSH(rememberer->arena, candidate->memo->lets, let);
    return true;
}

static const char *take_received(Candidate *candidate, const Expr *expr) {
    Source *source = expr->source;
    if (source->kind == SOURCE_EDGES || source->kind == SOURCE_AGGREGATE) {
        return NULL;
    }
    if (source->kind != SOURCE_MIRROR || expr->args.items[0]->variable != candidate->edge) {
        return "the term reads a vertex other than the neighbour";
    }
    VEC_EACH (i, candidate->memo->mirrors) {
        if (candidate->memo->mirrors.items[i] == source) {
            return NULL;
        }
    }
    VEC_PUSH(candidate->rememberer->arena, candidate->memo->mirrors, source);
    return NULL;
}

static bool is_obstacle(const Expr *expr, void *context) {
    Candidate *candidate = context;
    if (expr->kind == EXPR_VARIABLE) {
        return !take_let(candidate, expr->variable);
    }
    const char *reason = changes_unheard(expr, candidate->rememberer->phase->loop);
    if (expr->kind == EXPR_RECEIVED) {
        reason = take_received(candidate, expr);
    } else if (expr->kind == EXPR_CALL || is_operator(expr, OP_RANGE)) {
        reason = "the term would be evaluated ahead of its guards, which this call forbids";
    }
    candidate->obstacle = (Obstacle){expr->line, reason};
    return reason != NULL;
}

static bool is_node(const Expr *expr, void *sought) {
    return expr == sought;
}

static const char *why_shape_forbids(const Rememberer *rememberer, const Expr *expr) {
    /* Requests share their trees with the step, and are made before any memo is up to date. */
    VEC_EACH (i, rememberer->phase->sources) {
        if (block_find(rememberer->phase->sources.items[i]->requests, is_node, (void *)expr)) {
            return "the reduction decides which vertex is read";
        }
    }
    if (expr->reducer == REDUCE_MODE) {
        return "`mode` cannot be updated from one change";
    }
    for (int i = 1; i < expr->clauses.count; i++) {
        if (expr->clauses.items[i].kind == CLAUSE_GENERATOR) {
            return "the reduction has a second generator";
        }
    }
    return rememberer->generators > 0 ? "the reduction runs once for each item of a list" : NULL;
}

static void adopt(Rememberer *rememberer, Source *memo, Expr *expr) {
    Phase *phase = rememberer->phase;
    memo->index = rememberer->machine->index_count++;
    memo->label = expr_text(rememberer->arena, expr);
    memo->value = NEW(rememberer->arena, Expr);
    *memo->value = *expr;
    *expr = (Expr){EXPR_RECEIVED, expr->type, expr->line, .source = memo, .origin = memo->value};
    VEC_PUSH(rememberer->arena, phase->sources, memo);
    Listener listener = {rememberer->arena, rememberer->machine, phase->loop, {.source = memo}};
    listen_to_expr(&listener, memo->value);
    VEC_EACH (i, memo->lets) {
        listen_to_expr(&listener, memo->lets.items[i].value);
    }
    VEC_EACH (i, memo->mirrors) {
        VEC_PUSH(rememberer->arena, phase->uses,
                 (Use){memo->mirrors.items[i], memo, memo->direction});
    }
}

static bool try_remembering(Rememberer *rememberer, Expr *expr) {
    const Clause *first = &expr->clauses.items[0];
    if (expr->reducer == REDUCE_NONE || first->kind != CLAUSE_GENERATOR ||
        first->value->kind != EXPR_RECEIVED || first->value->source->kind != SOURCE_EDGES) {
        return false;
    }
    Phase *phase = rememberer->phase;
    Source *memo = NEW(rememberer->arena, Source);
    *memo = (Source){.kind = SOURCE_MEMO,
                     .line = expr->line,
                     .phase = phase,
                     .vertex = phase->item->variable,
                     .direction = first->value->source->direction,
                     .watched = true};
    Candidate candidate = {
        rememberer, memo, first->variable, {expr->line, why_shape_forbids(rememberer, expr)}};
    if (candidate.obstacle.reason != NULL || expr_find(expr, is_obstacle, &candidate) != NULL) {
        VEC_PUSH(rememberer->arena, phase->forgotten, candidate.obstacle);
        return false;
    }
    if (memo->mirrors.count > 0) {
        adopt(rememberer, memo, expr);
    }
    return memo->mirrors.count > 0;
}

static void search_expr(Rememberer *rememberer, Expr *expr) {
    if (expr == NULL || (expr->kind == EXPR_COMPREHENSION && try_remembering(rememberer, expr))) {
        return;
    }
    int generators = rememberer->generators;
    VEC_EACH (i, expr->clauses) {
        search_expr(rememberer, expr->clauses.items[i].value);
        rememberer->generators++;
    }
    VEC_EACH (i, expr->args) {
        search_expr(rememberer, expr->args.items[i]);
    }
    rememberer->generators = generators;
}

static void search_block(Rememberer *rememberer, Block block) {
    VEC_EACH (i, block) {
        Stmt *stmt = block.items[i];
        search_expr(rememberer, stmt->target);
        search_expr(rememberer, stmt->value);
        if (stmt->kind == STMT_LET) {
            VEC_PUSH(rememberer->arena, rememberer->lets,
                     (Clause){CLAUSE_LET, stmt->variable, stmt->value});
        }
        rememberer->generators += stmt->kind == STMT_FOR;
        search_block(rememberer, stmt->body);
        rememberer->generators -= stmt->kind == STMT_FOR;
        search_block(rememberer, stmt->otherwise);
    }
}

void remember_reductions(pg_arena *arena, Machine *machine, Phase *phase) {
    Rememberer rememberer = {.arena = arena, .machine = machine, .phase = phase};
    search_block(&rememberer, phase->body);
    search_expr(&rememberer, phase->condition);
}
