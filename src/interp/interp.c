/* The interpreter is a job like any other, so it shares the options, readers and writers. Its one
 * state runs one step or `until` at a time, which the job counts as a superstep.
 *
 * The items are laid out in a row first, with each loop as a start and a test that jumps back. */
#include "interp/interp.h"

#include "engine/engine.h"
#include "interp/state.h"

enum { SCRATCH_BYTES = 1 << 16 };

typedef struct {
    const Item *item;
    bool is_test; /* a loop's `until`, and not its start */
    int body;     /* of a test: where the loop's body begins */
} Action;

/* A pg_program's functions take no argument, so this is where they find the run. */
static struct {
    Interpreter in;
    VEC(Action) actions;
    int next;
    pg_column *columns; /* by field */
    pg_global *globals;
} run;

static void *lasting(int count, size_t size) {
    return pg_arena_zeroed(&run.in.lasting, (size_t)count, size);
}

static void lay_out_items(const Items *items) {
    VEC_EACH (i, *items) {
        const Item *item = items->items[i];
        VEC_PUSH(&run.in.lasting, run.actions, (Action){.item = item});
        if (item->kind == ITEM_LOOP) {
            int body = run.actions.count;
            lay_out_items(&item->items);
            VEC_PUSH(&run.in.lasting, run.actions, (Action){item, true, body});
        }
    }
}

/* Keeps each field that a `fix` in the expression will look back on. */
static void remember_fixed(Interpreter *in, const Expr *expr) {
    if (expr->kind == EXPR_FIX) {
        Table **before = &in->before[expr->loop->index];
        *before = *before != NULL ? *before : lasting(in->program->fields.count, sizeof(Table));
        table_replace(&(*before)[expr->field->index],
                      table_of(interp_field(in, expr->field), in->graph->vertices));
    }
    VEC_EACH (i, expr->args) {
        remember_fixed(in, expr->args.items[i]);
    }
    VEC_EACH (i, expr->clauses) {
        remember_fixed(in, expr->clauses.items[i].value);
    }
}

static void test_loop(Interpreter *in, const Action *test) {
    const Item *item = test->item;
    pg_loop *loop = &in->loops[item->index];
    bool over = interp_holds(in, item->value);
    loop->finished++;
    loop->iterations++;
    if (over) {
        return;
    }
    if (item->bounded && loop->finished >= pg_settling_limit(in->graph->vertices)) {
        pg_fail(interp_site(in, item->line), PG_FAULT_UNSETTLED, 0);
        interp_check();
    }
    remember_fixed(in, item->value);
    run.next = test->body;
}

static void perform(Interpreter *in, const Action *action) {
    const Item *item = action->item;
    in->loop = action->is_test ? item : item->parent;
    in->vertex = PG_NO_VERTEX;
    if (action->is_test) {
        test_loop(in, action);
    } else if (item->kind == ITEM_LOOP) {
        in->loops[item->index].finished = 0;
        remember_fixed(in, item->value);
    } else if (item->kind == ITEM_LET) {
        Value value = interp_evaluate(in, item->value);
        table_replace(&in->globals[item->global->index], table_of(&value, 1));
    } else if (item->kind == ITEM_STEP) {
        interp_step(in, item);
    } else {
        interp_stop(in, item);
    }
    pg_arena_rewind(&in->scratch, &in->empty_scratch);
    pg_arena_free(&in->item_arena);
    memset(&in->aggregates, 0, sizeof in->aggregates);
}

static Table load_table(const pg_type *layout, const char *data, int64_t count) {
    Table table = {0};
    table.values = value_sequence(&table.arena, count).items;
    for (int64_t i = 0; i < count; i++) {
        table.values[i] = value_load(&table.arena, layout, data + (size_t)i * layout->size);
    }
    return table;
}

static void start(const pg_graph *graph) {
    Interpreter *in = &run.in;
    in->graph = graph;
    in->stopped = lasting(graph->vertices, sizeof(bool));
    for (int i = EDGE_LIST_FIELDS; i < in->program->fields.count; i++) {
        in->fields[i] = load_table(run.columns[i].type, run.columns[i].data, graph->vertices);
    }
    VEC_EACH (i, in->program->globals) {
        in->globals[i] = load_table(run.globals[i].type, run.globals[i].value, 1);
    }
    pg_arena_grow(&in->scratch, SCRATCH_BYTES);
    in->empty_scratch = in->scratch;
}

static void store_outputs(Interpreter *in) {
    VEC_EACH (i, in->program->outputs) {
        const Value *values = interp_field(in, in->program->outputs.items[i]);
        pg_column *column = &run.columns[in->program->outputs.items[i]->index];
        for (size_t vertex = 0; vertex < (size_t)in->graph->vertices; vertex++) {
            value_store(&column->heap, column->type, values[vertex],
                        (char *)column->data + vertex * column->type->size);
        }
    }
    VEC_EACH (i, in->program->globals) {
        value_store(&in->lasting, run.globals[i].type, in->globals[i].values[0],
                    run.globals[i].value);
    }
}

static bool is_step(const Action *action) {
    return action->item->kind == ITEM_STEP || action->item->kind == ITEM_STOP;
}

/* Runs up to the next step after one has run, or until a loop without steps goes round. */
static int superstep(void) {
    bool stepped = false;
    while (run.next < run.actions.count) {
        int current = run.next;
        const Action *action = &run.actions.items[current];
        if (stepped && is_step(action)) {
            return 0;
        }
        stepped |= is_step(action);
        run.next++;
        perform(&run.in, action);
        if (run.next <= current) {
            return 0;
        }
    }
    store_outputs(&run.in);
    return PG_DONE;
}

static void describe_fields(const Program *program, pg_program *job) {
    pg_field *fields = lasting(program->fields.count, sizeof *fields);
    run.columns = lasting(program->fields.count, sizeof *run.columns);
    VEC_EACH (i, program->fields) {
        const Field *field = program->fields.items[i];
        run.columns[i].name = field->name;
        run.columns[i].type = value_layout(&run.in.lasting, field->type);
        fields[i] = (pg_field){&run.columns[i], field->is_input, field->fallback};
    }
    pg_column **outputs = lasting(program->outputs.count, sizeof *outputs);
    VEC_EACH (i, program->outputs) {
        outputs[i] = &run.columns[program->outputs.items[i]->index];
    }
    job->field_count = program->fields.count;
    job->fields = fields;
    job->output_count = program->outputs.count;
    job->outputs = outputs;
}

static void describe_globals(const Program *program, pg_program *job) {
    run.globals = lasting(program->globals.count, sizeof *run.globals);
    VEC_EACH (i, program->globals) {
        const Global *global = program->globals.items[i];
        const pg_type *layout = value_layout(&run.in.lasting, global->type);
        run.globals[i] = (pg_global){
            global->name,     global->line,      layout,          lasting(1, layout->size),
            global->is_param, global->is_output, global->fallback};
    }
    job->global_count = program->globals.count;
    job->globals = run.globals;
}

static void prepare(const Program *program) {
    Interpreter *in = &run.in;
    in->program = program;
    in->fields = lasting(program->fields.count, sizeof *in->fields);
    in->globals = lasting(program->globals.count, sizeof *in->globals);
    in->variables = lasting(program->variable_count, sizeof *in->variables);
    in->before = lasting(program->loops.count, sizeof *in->before);
    in->loops = lasting(program->loops.count, sizeof *in->loops);
    VEC_EACH (i, program->loops) {
        in->loops[i].line = program->loops.items[i]->line;
    }
    lay_out_items(&program->items);
}

static void free_tables(Table *tables, int count) {
    for (int i = 0; tables != NULL && i < count; i++) {
        pg_arena_free(&tables[i].arena);
    }
}

static void release(Interpreter *in) {
    free_tables(in->fields, in->program->fields.count);
    free_tables(in->globals, in->program->globals.count);
    VEC_EACH (i, in->program->loops) {
        free_tables(in->before[i], in->program->fields.count);
    }
    pg_arena_free(&in->scratch);
    pg_arena_free(&in->lasting);
    memset(&run, 0, sizeof run);
}

int interpret(const Program *program, int argc, char **argv) {
    static const int NEXT[] = {0, PG_DONE};
    static const pg_state STATE = {"interpret", superstep, "interpret the next step", 2, NEXT};
    interp_find_externs(program);
    prepare(program);
    pg_program job = {
        .name = program->name,
        .file = program->file,
        .about = program->about,
        .fingerprint = program->fingerprint,
        .needs = {{PG_NEED_EDGES, PG_NEED_EDGES, PG_NEED_EDGES},
                  .weights = program->uses_weights,
                  .directory = program->integer_id_line != 0},
        .integer_id_line = program->integer_id_line,
        .loop_count = program->loops.count,
        .loops = run.in.loops,
        .start = start,
        .state_count = 1,
        .states = &STATE,
    };
    describe_fields(program, &job);
    describe_globals(program, &job);
    int status = pg_job_main(&job, NULL, argc, argv);
    release(&run.in);
    return status;
}
