/* Runs the analyses in the order in which they build on one another. */
#include "opt/opt.h"

#include "opt/monotone.h"
#include "opt/passes.h"
#include "stm/build.h"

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
            find_gathers(arena, phase);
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
