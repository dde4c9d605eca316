/* Makes the sources of a phase, each once however often it is read. Those of chains carry out the
 * planner's scheme, transfer by transfer. */
#include "stm/lowering.h"

#include "chain/facts.h"
#include "stm/walk.h"

typedef struct {
    const Lowering *lowering;
    int level;
} Highest;

static bool raise_level(const Expr *expr, void *context) {
    Highest *highest = context;
    const Lowering *lowering = highest->lowering;
    int level = expr->kind == EXPR_FIX;
    if (expr->kind == EXPR_VARIABLE) {
        level = lowering->variables[expr->variable->index].level;
    } else if (expr->kind == EXPR_RECEIVED) {
        level = expr->source->round;
    } else if (expr->kind == EXPR_GLOBAL &&
               lowering->assigned_in[expr->global->index] == lowering->phase) {
        level = lowering->global_levels[expr->global->index];
    }
    highest->level = level > highest->level ? level : highest->level;
    return false;
}

int level_of(const Lowering *lowering, const Expr *lowered) {
    Highest highest = {lowering, 0};
    expr_find(lowered, raise_level, &highest);
    return highest.level;
}

/* The round after both `round` and what the value needs. */
static int round_after(const Lowering *lowering, int round, const Expr *value) {
    int level = level_of(lowering, value);
    return (level > round ? level : round) + 1;
}

Source *new_source(Lowering *lowering, SourceKind kind, const Expr *origin) {
    Source *source = NEW(lowering->arena, Source);
    *source = (Source){.kind = kind,
                       .index = -1,
                       .line = origin->line,
                       .label = expr_text(lowering->arena, origin),
                       .phase = lowering->phase,
                       .vertex = lowering->holder};
    return source;
}

Expr *receive(Lowering *lowering, Source *source, Expr *key, const Expr *origin) {
    Expr *received = expr_new(lowering->arena, EXPR_RECEIVED, origin->type, origin);
    received->source = source;
    received->origin = origin;
    if (key != NULL) {
        VEC_PUSH(lowering->arena, received->args, key);
    }
    return received;
}

static Expr *read_own(Lowering *lowering, Expr *spelled) {
    Expr **read = spelled->kind == EXPR_READ ? &spelled : &spelled->args.items[0];
    int field = (*read)->field->index;
    if (field < EDGE_LIST_FIELDS && !lowering->mutated[field]) {
        *read = receive(lowering, lowering->edges[field], (*read)->args.items[0], *read);
    }
    return spelled;
}

static Expr *read_link(Lowering *lowering, Chain chain, Variable *vertex, const Expr *origin) {
    Expr *link = read_chain(lowering, chain, vertex, origin);
    return link->type == &type_vertex ? link
                                      : expr_around(lowering->arena, EXPR_CAST, &type_vertex, link);
}

/* The transfer that gives u the chain's value, or else makes u known at its end. */
static int find_transfer(const Lowering *lowering, Chain chain, bool reply) {
    VEC_EACH (i, lowering->scheme.transfers) {
        const Transfer *transfer = &lowering->scheme.transfers.items[i];
        if ((transfer->kind == TRANSFER_REPLY) == reply && chain_equal(transfer->chain, chain)) {
            return i;
        }
    }
    pg_fatal("the planner left out a chain");
}

static Source *derive(Lowering *lowering, Chain chain, bool reply, const Expr *origin) {
    int index = find_transfer(lowering, chain, reply);
    if (lowering->derived[index] != NULL) {
        return lowering->derived[index];
    }
    const Transfer *transfer = &lowering->scheme.transfers.items[index];
    Variable *holder = lowering->holder;
    Expr *spelled = spell_chain(lowering, chain, expr_variable(lowering->arena, holder, origin));
    Source *source = new_source(lowering, reply ? SOURCE_ANSWER : SOURCE_ROUTE, spelled);
    source->round = transfer->round;
    source->of_chain = true;
    source->holder = source->label;
    Chain rest = {chain.fields + transfer->split, chain.length - transfer->split};
    Expr *value = (reply ? read_chain : read_link)(lowering, rest, holder, origin);
    if (transfer->kind == TRANSFER_REQUEST) {
        Stmt *request = NEW(lowering->arena, Stmt);
        *request = (Stmt){STMT_REQUEST, origin->line, .target = value, .source = source};
        source->key = value;
        VEC_PUSH(lowering->arena, source->requests, request);
    } else {
        source->value = value;
        source->route = derive(lowering, (Chain){chain.fields, transfer->split}, false, origin);
        source->route->is_forwarded |= !reply;
        /* Every vertex reads a chain, so a copy is cheaper than asking whose each key is. */
        source->copies_own = reply && source->route->route == NULL && value->kind == EXPR_READ &&
                             value->type->kind <= TYPE_EDGE;
    }
    return lowering->derived[index] = source;
}

/* The fields that the first hop of a chain's answer covers. */
static Chain first_leg(const Lowering *lowering, Chain chain) {
    const Transfer *transfers = lowering->scheme.transfers.items;
    const Transfer *transfer = &transfers[find_transfer(lowering, chain, true)];
    while (transfer->kind != TRANSFER_REQUEST) {
        chain.length = transfer->split;
        transfer = &transfers[find_transfer(lowering, chain, false)];
    }
    return chain;
}

Expr *read_chain(Lowering *lowering, Chain chain, Variable *vertex, const Expr *origin) {
    Expr *spelled = spell_chain(lowering, chain, expr_variable(lowering->arena, vertex, origin));
    if (chain.length == 1) {
        return read_own(lowering, spelled);
    }
    Source *answer = derive(lowering, chain, true, origin);
    Expr *key = read_link(lowering, first_leg(lowering, chain), vertex, origin);
    return receive(lowering, answer, key, spelled);
}

static Source *share(Lowering *lowering, Source *route, Expr *value, const Expr *origin) {
    VEC_EACH (i, lowering->shared) {
        Source *source = lowering->shared.items[i];
        if (source->route == route && expr_equal(source->value, value)) {
            return source;
        }
    }
    Source *source = new_source(lowering, route != NULL ? SOURCE_ANSWER : SOURCE_MIRROR, origin);
    source->route = route;
    source->value = value;
    source->round = round_after(lowering, route != NULL ? route->round : 0, value);
    VEC_PUSH(lowering->arena, lowering->shared, source);
    return source;
}

Expr *read_mirror(Lowering *lowering, Expr *value, const Expr *edge, const Expr *origin) {
    Source *mirror = share(lowering, NULL, value, origin);
    Expr *received =
        receive(lowering, mirror, expr_variable(lowering->arena, edge->variable, origin), origin);
    received->integer = lowering->variables[edge->variable->index].edges->direction;
    mirror->directions |= 1U << received->integer;
    return received;
}

static Source *route_to(Lowering *lowering, Expr *key) {
    Scope *scope = &lowering->scope;
    int round = round_after(lowering, lowering->strict ? scope->guard_level : 0, key);
    VEC_EACH (i, scope->routes) {
        Source *route = scope->routes.items[i];
        if (route->round == round && expr_equal(route->key, key)) {
            return route;
        }
    }
    Source *route = new_source(lowering, SOURCE_ROUTE, key);
    route->round = round;
    route->key = key;
    route->holder = route->label;
    route->vertex = scope->vertex;
    route->running_only = scope->running_only;
    VEC_PUSH(lowering->arena, scope->routes, route);
    return route;
}

Expr *read_computed(Lowering *lowering, Expr *key, Chain chain, const Expr *origin) {
    Expr *value = read_chain(lowering, chain, lowering->holder, origin);
    return receive(lowering, share(lowering, route_to(lowering, key), value, origin), key, origin);
}
