/* Cuts a program into phases, in source order. With merging, the lets before a step, a stop or an
 * `until` join its phase, since they read the same state. */
#include "stm/build.h"

#include "stm/lowering.h"
#include "stm/walk.h"

static void build_items(Lowering *lowering, Items items, Loop *loop);

static void note_mutation(const Stmt *stmt, void *context) {
    Lowering *lowering = context;
    bool writes = stmt->kind == STMT_LOCAL || stmt->kind == STMT_REMOTE;
    if (writes && stmt->field->index < EDGE_LIST_FIELDS) {
        lowering->mutated[stmt->field->index] = true;
    }
}

static void note_mutations(Lowering *lowering, const Item *item) {
    block_visit(item->body, note_mutation, lowering);
    VEC_EACH (i, item->items) {
        note_mutations(lowering, item->items.items[i]);
    }
}

/* A fused round is sent before the test, so no let may be assigned ahead of it. */
static void try_fusing(Lowering *lowering, Phase *phase, const Items *lets) {
    Loop *loop = phase->loop;
    if (phase->rounds == 0 || phase->kind == PHASE_UNTIL) {
        loop->unfused = (Obstacle){phase->line, "its body does not start by reading"};
        return;
    }
    loop->fused = true;
    if (phase->lets.count > 0 && phase->lets.items[0]->round == 0) {
        lower_phase(lowering, phase, lets, 1);
        schedule_phase(lowering, phase);
    }
}

/* Takes the waiting lets. `item` is NULL for a phase of lets alone. */
static Phase *add_phase(Lowering *lowering, const Item *item, Items *lets, Loop *loop) {
    static const PhaseKind KINDS[] = {
        [ITEM_STEP] = PHASE_STEP, [ITEM_STOP] = PHASE_STOP, [ITEM_LOOP] = PHASE_UNTIL};
    Machine *machine = lowering->machine;
    const Item *first = lets->count > 0 ? lets->items[0] : item;
    const Item *named = item != NULL ? item : first;
    if (named == NULL) {
        return NULL;
    }
    Phase *phase = NEW(lowering->arena, Phase);
    *phase = (Phase){.kind = item != NULL ? KINDS[item->kind] : PHASE_LETS,
                     .index = machine->phases.count,
                     .line = named->kind == ITEM_LOOP ? named->value->line : named->line,
                     .item = item,
                     .loop = loop};
    VEC_PUSH(lowering->arena, machine->phases, phase);
    lower_phase(lowering, phase, lets, 0);
    schedule_phase(lowering, phase);
    if (loop != NULL && first == loop->item->items.items[0] && machine->options.on[OPT_FUSE]) {
        try_fusing(lowering, phase, lets);
    }
    lets->count = 0;
    return phase;
}

typedef struct {
    Lowering *lowering;
    Loop *loop;
} FixFinder;

static bool note_fix(const Expr *expr, void *context) {
    FixFinder *finder = context;
    bool fresh = expr->kind == EXPR_FIX;
    VEC_EACH (i, finder->loop->fixes) {
        fresh = fresh && finder->loop->fixes.items[i]->field != expr->field;
    }
    if (fresh) {
        Machine *machine = finder->lowering->machine;
        Fix *fix = NEW(finder->lowering->arena, Fix);
        *fix = (Fix){.field = expr->field, .loop = finder->loop, .index = machine->index_count++};
        machine->stored[expr->field->index] = true;
        VEC_PUSH(finder->lowering->arena, finder->loop->fixes, fix);
    }
    return false;
}

static void build_loop(Lowering *lowering, const Item *item, Loop *parent) {
    Loop *loop = lowering->machine->loops.items[item->index];
    *loop = (Loop){.item = item, .parent = parent};
    if (item->items.items[0]->kind == ITEM_LOOP) {
        loop->unfused = (Obstacle){item->items.items[0]->line, "its body starts with a loop"};
    }
    note_mutations(lowering, item);
    build_items(lowering, item->items, loop);
    expr_find(item->value, note_fix, &(FixFinder){lowering, loop});
}

static void build_items(Lowering *lowering, Items items, Loop *loop) {
    Items lets = {0};
    VEC_EACH (i, items) {
        Item *item = items.items[i];
        if (item->kind == ITEM_LOOP) {
            add_phase(lowering, NULL, &lets, loop);
            build_loop(lowering, item, loop);
        } else if (item->kind != ITEM_LET) {
            add_phase(lowering, item, &lets, loop);
            note_mutations(lowering, item);
        } else {
            VEC_PUSH(lowering->arena, lets, item);
        }
        if (!lowering->machine->options.on[OPT_MERGE]) {
            add_phase(lowering, NULL, &lets, loop);
        }
    }
    Phase *last = add_phase(lowering, loop != NULL ? loop->item : NULL, &lets, loop);
    if (loop != NULL) {
        loop->until = last;
    }
}

static Lowering start_lowering(pg_arena *arena, Machine *machine) {
    const Program *program = machine->program;
    size_t globals = (size_t)program->globals.count;
    Lowering lowering = {
        .arena = arena,
        .machine = machine,
        .variables = pg_arena_zeroed(arena, (size_t)machine->variable_count, sizeof(VariableFacts)),
        .assigned_in = pg_arena_zeroed(arena, globals, sizeof(Phase *)),
        .global_levels = pg_arena_zeroed(arena, globals, sizeof(int)),
        .holder = NEW(arena, Variable)};
    *lowering.holder = (Variable){"u", &type_vertex, program->variable_count};
    for (int list = 0; list < EDGE_LIST_FIELDS; list++) {
        lowering.edges[list] = NEW(arena, Source);
        *lowering.edges[list] = (Source){.kind = SOURCE_EDGES,
                                         .label = program->fields.items[list]->name,
                                         .direction = (pg_direction)list};
    }
    return lowering;
}

Machine *stm_build(pg_arena *arena, const Program *program, Options options) {
    Machine *machine = NEW(arena, Machine);
    machine->program = program;
    machine->options = options;
    machine->stored = pg_arena_zeroed(arena, (size_t)program->fields.count, sizeof(bool));
    machine->variable_count = program->variable_count + 1;
    VEC_EACH (i, program->loops) {
        VEC_PUSH(arena, machine->loops, NEW(arena, Loop));
    }
    Lowering lowering = start_lowering(arena, machine);
    build_items(&lowering, program->items, NULL);
    find_needs(machine);
    stm_wire(arena, machine);
    return machine;
}
