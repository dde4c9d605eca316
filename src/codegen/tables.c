/* The program's own state, and the tables that describe it to the job (job/program.h). */
#include "codegen/printers.h"

#include "stm/print.h"

static void declare_extern(Emitter *emitter, const Extern *function) {
    const char *parameters = function->parameters.count == 0 ? "void" : "";
    VEC_EACH (i, function->parameters) {
        parameters = text(emitter, "%s%s%s", parameters, i > 0 ? ", " : "",
                          c_type(emitter, function->parameters.items[i]));
    }
    emit_line(emitter, "extern %s extern_%s(%s) __asm__(\"%s\");",
              c_type(emitter, function->result), function->name, parameters, function->name);
}

static void declare_loops(Emitter *emitter) {
    const Machine *machine = emitter->machine;
    Strings rows = {0};
    VEC_EACH (i, machine->loops) {
        const Loop *loop = machine->loops.items[i];
        const char *fixes = "";
        VEC_EACH (at, loop->fixes) {
            const Fix *fix = loop->fixes.items[at];
            emit_line(emitter, "static pg_fix fix_%d = {.field = &%s, .compares = %s};", fix->index,
                      column_name(emitter, fix->field), c_bool(!fix->monotonic));
            fixes = text(emitter, "%s&fix_%d, ", fixes, fix->index);
        }
        VEC_PUSH(emitter->arena, rows,
                 text(emitter, "{.line = %d, .fix_count = %d, .fixes = (pg_fix *const[]){%sNULL}},",
                      loop->item->line, loop->fixes.count, fixes));
    }
    VEC_EACH (i, rows) {
        emit_line(emitter, "%s%s%s", i == 0 ? "static pg_loop pal_loops[] = {\n" : "",
                  rows.items[i], i == rows.count - 1 ? "\n};" : "");
    }
}

void declare_program_state(Emitter *emitter) {
    const Program *program = emitter->program;
    VEC_EACH (i, program->externs) {
        declare_extern(emitter, program->externs.items[i]);
    }
    VEC_EACH (i, program->fields) {
        const Field *field = program->fields.items[i];
        if (emitter->machine->stored[i]) {
            emit_line(emitter, "static pg_column %s = {.name = \"%s\", .type = %s};",
                      column_name(emitter, field), field->name, c_descriptor(emitter, field->type));
        }
    }
    if (program->has_stop) {
        emit_line(emitter,
                  "static pg_column pal_stopped = {.name = \"stop\", .type = &pg_type_bool};");
    }
    VEC_EACH (i, program->globals) {
        const Global *global = program->globals.items[i];
        emit_line(emitter, "static %s %s;", c_type(emitter, global->type),
                  global_name(emitter, global));
    }
    declare_loops(emitter);
    emit_line(emitter, "%s", "");
}

/* A count and an array among the members of pg_program; nothing if there are no rows. */
static void emit_array(Emitter *emitter, const char *count, const char *member, const char *type,
                       Strings rows) {
    if (rows.count == 0) {
        return;
    }
    emit_line(emitter, ".%s = %d,\n.%s = (%s[]){", count, rows.count, member, type);
    VEC_EACH (i, rows) {
        emit_line(emitter, "%s,", rows.items[i]);
    }
    emit_line(emitter, "},");
}

static void emit_globals(Emitter *emitter) {
    Strings rows = {0};
    VEC_EACH (i, emitter->program->globals) {
        const Global *global = emitter->program->globals.items[i];
        VEC_PUSH(emitter->arena, rows,
                 text(emitter,
                      "{\"%s\", %d, %s, &%s, .is_param = %d, .is_output = %d, .fallback = %s}",
                      global->name, global->line, c_descriptor(emitter, global->type),
                      global_name(emitter, global), global->is_param, global->is_output,
                      c_string(emitter, global->fallback)));
    }
    emit_array(emitter, "global_count", "globals", "const pg_global", rows);
}

static void emit_fields(Emitter *emitter) {
    const Program *program = emitter->program;
    Strings fields = {0};
    Strings outputs = {0};
    VEC_EACH (i, program->fields) {
        const Field *field = program->fields.items[i];
        if (emitter->machine->stored[i]) {
            VEC_PUSH(emitter->arena, fields,
                     text(emitter, "{&%s, .is_input = %d, .fallback = %s}",
                          column_name(emitter, field), field->is_input,
                          c_string(emitter, field->fallback)));
        }
    }
    VEC_EACH (i, program->outputs) {
        VEC_PUSH(emitter->arena, outputs,
                 text(emitter, "&%s", column_name(emitter, program->outputs.items[i])));
    }
    emit_array(emitter, "field_count", "fields", "const pg_field", fields);
    emit_array(emitter, "output_count", "outputs", "pg_column *const", outputs);
}

static void note_transfers(Emitter *emitter, const Phase *phase, Strings *rows) {
    for (int round = 1; round <= phase->rounds; round++) {
        VEC_EACH (i, phase->sources) {
            const Source *source = phase->sources.items[i];
            if (source->round != round ||
                (source->kind != SOURCE_ROUTE && source->kind != SOURCE_ANSWER)) {
                continue;
            }
            Delivery delivery = delivery_of(source);
            VEC_PUSH(emitter->arena, *rows,
                     text(emitter, "{%d, %d, %s, %s, %s}", phase->line, round,
                          c_string(emitter, delivery.from), c_string(emitter, delivery.to),
                          c_string(emitter, delivery.value)));
        }
    }
}

static void emit_machine(Emitter *emitter) {
    const Machine *machine = emitter->machine;
    Strings points = {0};
    Strings transfers = {0};
    for (int i = machine->first_resuming; i < machine->states.count; i++) {
        VEC_PUSH(emitter->arena, points, text(emitter, "%d", i));
    }
    VEC_EACH (i, machine->phases) {
        note_transfers(emitter, machine->phases.items[i], &transfers);
    }
    emit_line(emitter, ".finish = pal_finish,\n.state_count = %d,\n.states = pal_states,",
              machine->states.count);
    emit_array(emitter, "point_count", "resume_states", "const int", points);
    emit_array(emitter, "transfer_count", "transfers", "const pg_transfer_note", transfers);
}

void emit_program_table(Emitter *emitter) {
    static const char *const NEEDS[] = {"PG_NEED_NOTHING", "PG_NEED_DEGREES", "PG_NEED_EDGES"};
    const Program *program = emitter->program;
    const pg_graph_needs *needs = &emitter->machine->needs;
    emit_line(emitter,
              "static const pg_program pal_program = {\n.name = %s,\n.file = %s,\n.about = %s,",
              c_string(emitter, program->name), c_string(emitter, program->file),
              c_string(emitter, program->about));
    emit_line(emitter, ".fingerprint = 0x%016llxU,", (unsigned long long)program->fingerprint);
    emit_line(emitter, ".needs = {.lists = {%s, %s, %s}, .weights = %d, .directory = %d},",
              NEEDS[needs->lists[PG_NBR]], NEEDS[needs->lists[PG_IN]], NEEDS[needs->lists[PG_OUT]],
              needs->weights, needs->directory);
    emit_line(emitter, ".integer_id_line = %d,", program->integer_id_line);
    emit_globals(emitter);
    emit_fields(emitter);
    if (program->has_stop) {
        emit_line(emitter, ".stopped = &pal_stopped,");
    }
    if (program->loops.count > 0) {
        emit_line(emitter, ".loop_count = %d,\n.loops = pal_loops,", program->loops.count);
    }
    emit_machine(emitter);
    emit_line(emitter, "};\n");
}
