/* Runs the analyses in the order in which they build on one another. */
#include "opt/opt.h"

#include "opt/inputs.h"
#include "opt/monotone.h"
#include "stm/build.h"
#include "stm/walk.h"

void opt_bound_loops(pg_arena *arena, Program *program) {
    VEC_EACH (i, program->loops) {
        Item *loop = program->loops.items[i];
        const Relaxation *relaxation = monotone_analyze(arena, program, loop, &(Obstacle){0});
        loop->bounded = relaxation != NULL && relaxation_is_bounded(relaxation);
    }
}

static void reorder(pg_arena *arena, Machine *machine, Loop *loop) {
    Obstacle obstacle = {0};
    loop->relaxation = monotone_analyze(arena, machine->program, loop->item, &obstacle);
    if (loop->relaxation == NULL) {
        loop->ordered = obstacle;
        return;
    }
    loop->reordered_as = relaxation_describe(arena, loop->relaxation);
    relaxation_needs(loop->relaxation, &machine->needs);
    loop->first_channel = 2 * machine->index_count;
    machine->index_count += REORDER_CHANNELS / 2;
}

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

static void track_mirror(pg_arena *arena, Machine *machine, Source *mirror) {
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

static void watch_aggregate(pg_arena *arena, Machine *machine, Source *aggregate) {
    Reducer reducer = aggregate->value->reducer;
    if (reducer == REDUCE_NONE || reducer == REDUCE_MODE) {
        aggregate->obstacle = (Obstacle){aggregate->line, "the aggregate needs all of its terms"};
    } else if (expr_find(aggregate->value, hides_change, aggregate) == NULL) {
        aggregate->watched = true;
        listen_to_expr(&(Listener){arena, machine, aggregate->phase->loop, {.source = aggregate}},
                       aggregate->value);
    }
}

static void annotate_phase(pg_arena *arena, Machine *machine, Phase *phase) {
    const bool *on = machine->options.on;
    VEC_EACH (i, phase->sources) {
        Source *source = phase->sources.items[i];
        if (source->kind == SOURCE_MIRROR &&
            (on[OPT_CHANGES] || on[OPT_INACTIVATE] || on[OPT_REMEMBER])) {
            track_mirror(arena, machine, source);
        } else if (source->kind == SOURCE_ROUTE && on[OPT_CHANGES]) {
            let_requests_stand(arena, machine, source);
        } else if (source->kind == SOURCE_AGGREGATE && on[OPT_REMEMBER]) {
            watch_aggregate(arena, machine, source);
        }
    }
    bool runs_vertices = phase->kind == PHASE_STEP || phase->kind == PHASE_STOP;
    if (runs_vertices && on[OPT_REMEMBER]) {
        remember_reductions(arena, machine, phase);
    }
    if (runs_vertices && on[OPT_INACTIVATE]) {
        inactivate(arena, machine, phase);
    }
}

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

/* Where no write can be undone, the first change settles fix[], and no copy is needed. */
static void watch_fix(pg_arena *arena, Machine *machine, Fix *fix) {
    int commits = 0;
    bool reordered = false;
    VEC_EACH (i, machine->phases) {
        const Phase *phase = machine->phases.items[i];
        const Write *write = write_of(phase, fix->field);
        if (write != NULL && loop_within(phase->loop, fix->loop)) {
            commits += write->local + write->remote + (phase->loop != fix->loop);
            reordered |= phase->loop != fix->loop && phase->loop->relaxation != NULL;
        }
    }
    fix->watched = true;
    fix->monotonic = commits <= 1 ||
                     (!reordered && is_one_way(operators_in_loop(machine, fix->loop, fix->field)));
    listen_to_field(&(Listener){arena, machine, fix->loop, {.fix = fix}}, fix->field);
}

void opt_annotate(pg_arena *arena, Machine *machine) {
    const bool *on = machine->options.on;
    for (int i = 0; on[OPT_REORDER] && i < machine->loops.count; i++) {
        reorder(arena, machine, machine->loops.items[i]);
    }
    VEC_EACH (i, machine->phases) {
        Phase *phase = machine->phases.items[i];
        VEC_EACH (at, phase->writes) {
            phase->writes.items[at]->skips_units = on[OPT_CHANGES];
        }
        if (phase->loop != NULL) {
            annotate_phase(arena, machine, phase);
        }
        if (on[OPT_GATHER]) {
            block_find(phase->body, note_gather, &(GatherSearch){arena, phase});
        }
    }
    for (int i = 0; on[OPT_CHANGES] && i < machine->loops.count; i++) {
        VEC_EACH (at, machine->loops.items[i]->fixes) {
            watch_fix(arena, machine, machine->loops.items[i]->fixes.items[at]);
        }
    }
    if (on[OPT_HOIST]) {
        move_invariants(arena, machine);
    }
    stm_wire(arena, machine);
}
