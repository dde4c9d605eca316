/* Which mirrors, aggregates and fix[] tests can hear of changes, and need not look for them. */
#include "opt/passes.h"

#include "opt/inputs.h"
#include "stm/walk.h"

static bool is_received_from_afar(const Expr *expr, void *unused) {
    (void)unused;
    return expr->kind == EXPR_RECEIVED && expr->source->kind != SOURCE_EDGES;
}

static bool names_source(const Expr *expr, void *source) {
    return expr->source == source;
}

static bool reduces_over(const Expr *expr, void *mirror) {
    return expr->reducer != REDUCE_NONE && expr_find(expr, names_source, mirror) != NULL;
}

/* A mirror starts at the unit of the reduction that reads it, so that units never travel. NULL
 * stands for the type's default, which is the unit of a sum and of `or`. */
static Expr *resting_value(pg_arena *arena, Source *mirror) {
    const Expr *reduction = block_find(mirror->phase->body, reduces_over, mirror);
    Reducer reducer = reduction != NULL ? reduction->reducer : REDUCE_NONE;
    const Type *type = mirror->value->type;
    bool is_number = type->kind >= TYPE_VERTEX && type->kind <= TYPE_FLOAT;
    Expr *rest = NULL;
    if (is_number && (reducer == REDUCE_MINIMUM || reducer == REDUCE_MAXIMUM)) {
        rest = expr_new(arena, EXPR_INF, type, mirror->value);
        rest->integer = reducer == REDUCE_MINIMUM ? 1 : -1;
    } else if (type == &type_bool && reducer == REDUCE_AND) {
        rest = expr_new(arena, EXPR_BOOL, type, mirror->value);
        rest->integer = 1;
    } else if (is_number && type != &type_vertex && reducer == REDUCE_PRODUCT) {
        rest = expr_new(arena, type == &type_int ? EXPR_INT : EXPR_FLOAT, type, mirror->value);
        rest->real = (double)(rest->integer = 1);
    }
    return rest;
}

void track_mirror(pg_arena *arena, Machine *machine, Source *mirror) {
    mirror->tracked = true;
    mirror->rest = resting_value(arena, mirror);
    mirror->watched = machine->options.on[OPT_INACTIVATE] &&
                      expr_find(mirror->value, is_received_from_afar, NULL) == NULL;
    if (mirror->watched) {
        listen_to_expr(&(Listener){arena, machine, mirror->phase->loop, {.source = mirror}},
                       mirror->value);
    }
}

static bool hides_change(const Expr *expr, void *context) {
    Source *aggregate = context;
    const char *reason = changes_unheard(expr, aggregate->phase->loop);
    if (is_received_from_afar(expr, NULL) && expr->source->kind != SOURCE_AGGREGATE) {
        reason = "the aggregate's term reads other vertices";
    }
    aggregate->obstacle = (Obstacle){expr->line, reason};
    return reason != NULL;
}

void watch_aggregate(pg_arena *arena, Machine *machine, Source *aggregate) {
    Reducer reducer = aggregate->value->reducer;
    if (reducer == REDUCE_NONE || reducer == REDUCE_MODE) {
        aggregate->obstacle = (Obstacle){aggregate->line, "the aggregate needs all of its terms"};
    } else if (expr_find(aggregate->value, hides_change, aggregate) == NULL) {
        aggregate->watched = true;
        listen_to_expr(&(Listener){arena, machine, aggregate->phase->loop, {.source = aggregate}},
                       aggregate->value);
    }
}

/* Where no write can be undone, the first change settles fix[], and no copy is needed. */
void watch_fix(pg_arena *arena, Machine *machine, Fix *fix) {
    int commits = 0;
    bool reordered = false;
    VEC_EACH (i, machine->phases) {
        const Phase *phase = machine->phases.items[i];
        const Write *write = write_of(phase, fix->field);
        if (write != NULL && phase->loop != NULL && loop_within(phase->loop, fix->loop)) {
            commits += write->local + write->remote + (phase->loop != fix->loop);
            reordered |= phase->loop != fix->loop && phase->loop->relaxation != NULL;
        }
    }
    fix->watched = true;
    fix->monotonic = commits <= 1 ||
                     (!reordered && is_one_way(operators_in_loop(machine, fix->loop, fix->field)));
    listen_to_field(&(Listener){arena, machine, fix->loop, {.fix = fix}}, fix->field);
}
