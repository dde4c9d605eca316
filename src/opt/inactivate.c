/* A vertex need not run a step if nothing that it reads or writes there has changed since it last
 * did. That takes a way to hear of every such change. */
#include "opt/passes.h"

#include "opt/inputs.h"
#include "stm/walk.h"

static const char *why_requests_move(const Phase *phase, const Source *route) {
    if (!route->of_chain) {
        return "the vertex that is read is computed";
    }
    if (route->route != NULL || route->is_forwarded) {
        return "the chain is longer than two fields";
    }
    if (route->key->kind != EXPR_READ) {
        return "the chain's first link is not a field of vertices";
    }
    VEC_EACH (i, phase->sources) {
        const Source *answer = phase->sources.items[i];
        if (answer->route == route &&
            (answer->value->kind != EXPR_READ || answer->value->type->kind > TYPE_EDGE)) {
            return "the chain ends in more than a scalar field";
        }
    }
    return NULL;
}

void let_requests_stand(pg_arena *arena, Machine *machine, Source *route) {
    Phase *phase = route->phase;
    const char *reason = why_requests_move(phase, route);
    if (reason != NULL) {
        route->obstacle = (Obstacle){route->line, route->route == NULL ? reason : NULL};
        return;
    }
    VEC_EACH (i, phase->sources) {
        Source *source = phase->sources.items[i];
        if (source == route || source->route == route) {
            source->tracked = true;
            listen_to_expr(&(Listener){arena, machine, phase->loop, {.source = source}},
                           source == route ? source->key : source->value);
        }
    }
}

typedef struct {
    Phase *phase;
    pg_arena *arena;
} Search;

static bool is_obstacle(const Expr *expr, void *context) {
    Phase *phase = context;
    const char *reason = changes_unheard(expr, phase->loop);
    if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_ANSWER &&
        !expr->source->tracked) {
        reason = why_requests_move(phase, first_hop(expr->source));
        reason = reason != NULL ? reason : "-fno-changes sends the chain's replies anew";
    }
    phase->obstacle = (Obstacle){expr->line, reason};
    return reason != NULL;
}

static bool note_use(const Expr *expr, void *context) {
    Search *search = context;
    if (expr->kind != EXPR_RECEIVED || expr->source->kind != SOURCE_MIRROR) {
        return false;
    }
    Use use = {expr->source, NULL, (pg_direction)expr->integer};
    VEC_EACH (i, search->phase->uses) {
        const Use *known = &search->phase->uses.items[i];
        if (known->mirror == use.mirror && known->memo == NULL &&
            known->direction == use.direction) {
            return false;
        }
    }
    VEC_PUSH(search->arena, search->phase->uses, use);
    return false;
}

void inactivate(pg_arena *arena, Machine *machine, Phase *phase) {
    phase->lists_running = machine->program->has_stop;
    if (block_find(phase->body, is_obstacle, phase) != NULL ||
        expr_find(phase->condition, is_obstacle, phase) != NULL) {
        return;
    }
    phase->inactivates = true;
    block_find(phase->body, note_use, &(Search){phase, arena});
    expr_find(phase->condition, note_use, &(Search){phase, arena});
    Listener listener = {arena, machine, phase->loop, {.step = phase}};
    listen_to_block(&listener, phase->body);
    listen_to_expr(&listener, phase->condition);
    VEC_EACH (i, phase->writes) {
        Write *write = phase->writes.items[i];
        write->idempotent = is_one_way(operators_in_loop(machine, phase->loop, write->field));
        if (write->local) {
            listen_to_field(&listener, write->field);
        }
    }
}
