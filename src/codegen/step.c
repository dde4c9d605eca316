/* The pass of a step or a stop over its vertices, and the pass that applies its remote writes. */
#include "codegen/printers.h"

#include "sema/types.h"
#include "stm/walk.h"

bool has_work_list(const Phase *phase) {
    return phase->inactivates || phase->uses.count > 0;
}

static bool is_logged(const Write *write, bool deferred) {
    return write->watchers.count > 0 || deferred;
}

static void declare_work_list(Emitter *emitter, const Phase *phase) {
    emit_line(emitter, "static pg_step work_%d = {\n.inactivates = %s, .use_count = %d,",
              phase->index, c_bool(phase->inactivates), phase->uses.count);
    VEC_EACH (i, phase->uses) {
        const Use *use = &phase->uses.items[i];
        emit_line(emitter, "%s{&%s, %s, %s},%s", i == 0 ? ".uses = (const pg_use[]){\n" : "",
                  source_name(emitter, use->mirror), direction_name(use->direction),
                  use->memo != NULL ? text(emitter, "&%s", source_name(emitter, use->memo))
                                    : "NULL",
                  i == phase->uses.count - 1 ? "\n}," : "");
    }
    emit_line(emitter, "};");
}

void declare_step(Emitter *emitter, const Phase *phase) {
    if (has_work_list(phase)) {
        declare_work_list(emitter, phase);
    }
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        if (write->remote) {
            Fold fold = fold_of_write(emitter, write);
            emit_line(emitter,
                      "static pg_sink sink_%d = {\n"
                      ".channel = %d, .type = %s, .size = sizeof(%s), .combines = %s,\n};",
                      write->index, 2 * write->index, fold_descriptor(emitter, fold),
                      fold_cell_type(emitter, fold),
                      c_bool(emitter->machine->options.on[OPT_COMBINE]));
        }
    }
}

static void open_log(Emitter *emitter, const Write *write, bool deferred) {
    const char *name = write->field->name;
    if (is_logged(write, deferred)) {
        emit_line(
            emitter,
            "static pg_changes store_%s;\npg_changes log_%s = pg_changes_open(&store_%s, %s, %s);",
            name, name, name, c_descriptor(emitter, write->field->type), c_bool(deferred));
    }
}

/* Whether a plain pass finds the write's changes block by block, after the fact. */
static bool is_found_later(const Write *write) {
    return write->local && write->watchers.count > 0 && !write->deferred &&
           type_is_flat(write->field->type);
}

/* Makes the lvalue `next` the field's value at u, or if `deferred` logs it for later. */
static void emit_commit(Emitter *emitter, const Write *write, const char *next, bool deferred) {
    const Field *field = write->field;
    const char *current = text(emitter, "%s[u]", column_values(emitter, field));
    const char *differs = c_compare(emitter, OP_UNEQUAL, field->type, next, current);
    bool is_flat = type_is_flat(field->type);
    if (!is_flat) {
        emit_line(emitter, "if %s {\npg_value_keep(%s, &%s, &%s.heap);", differs,
                  c_descriptor(emitter, field->type), next, column_name(emitter, field));
    }
    if (deferred) {
        emit_line(emitter, "((%s *)log_%s.values)[log_%s.count] = %s;",
                  c_type(emitter, field->type), field->name, field->name, next);
    }
    if (is_logged(write, deferred) && !(emitter->plain && is_found_later(write))) {
        emit_line(emitter, "pg_changes_note(&log_%s, u, %s);", field->name,
                  is_flat ? differs : "true");
    }
    if (!deferred) {
        emit_line(emitter, "%s = %s;", current, next);
    }
    if (!is_flat) {
        emit_line(emitter, "}");
    }
}

static void close_log(Emitter *emitter, const Write *write, bool deferred) {
    const Field *field = write->field;
    const char *log = text(emitter, "log_%s", field->name);
    if (deferred) {
        emit_line(
            emitter,
            "for (size_t i = 0; i < %s.count; i++) {\n%s[%s.slots[i]] = ((%s *)%s.values)[i];\n}",
            log, column_values(emitter, field), log, c_type(emitter, field->type), log);
    }
    emit_notify(emitter, write->watchers, log);
    if (!type_is_flat(field->type)) {
        emit_line(emitter, "pg_column_tidy(&%s, (size_t)pg.graph.own);",
                  column_name(emitter, field));
    }
}

static const char *stopped_values(Emitter *emitter) {
    emit_prelude(emitter, "bool *const stopped = pal_stopped.data;");
    return "stopped";
}

static void emit_constants(Emitter *emitter, const Phase *phase) {
    set_running(emitter, phase, NULL);
    VEC_EACH (i, phase->constants) {
        const Source *constant = phase->constants.items[i];
        const char *name = source_name(emitter, constant);
        emit_constant(emitter, constant->value->type, name, emit_expr(emitter, constant->value));
        if (expr_may_fault(constant->value)) {
            emit_line(emitter, "const pg_fault %s_fault = pg_fault_take();", name);
        }
    }
    set_running(emitter, phase, phase->item->variable);
}

static void open_pass(Emitter *emitter, const Phase *phase) {
    if (has_work_list(phase)) {
        emit_line(emitter, "const pg_slots run = pg_step_plan(&work_%d);", phase->index);
    } else {
        emit_line(emitter, "const pg_slots run = PG_ALL_OWN;\npg_count_plan(PG_PLAN_BULK);");
    }
    VEC_EACH (i, phase->sources) {
        if (phase->sources.items[i]->kind == SOURCE_MEMO) {
            const char *name = source_name(emitter, phase->sources.items[i]);
            emit_line(emitter, "const bool %s_live = %s.live;", name, name);
        }
    }
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        if (write->remote) {
            emit_line(emitter, "pg_sink_begin(&sink_%d);", write->index);
        }
        if (write->local) {
            open_log(emitter, write, write->deferred);
        }
    }
}

static void emit_vertex(Emitter *emitter, const Phase *phase) {
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        const Field *field = write->field;
        if (write->local && is_built_up(write)) {
            emit_line(emitter, "pg_builder next_%s = {%s[u], 0};", field->name,
                      column_values(emitter, field));
        } else if (write->local) {
            emit_line(emitter, "%s next_%s = %s[u];", c_type(emitter, field->type), field->name,
                      column_values(emitter, field));
        }
    }
    emit_block(emitter, phase->body);
    if (phase->condition != NULL) {
        emit_line(emitter, "%s[u] = %s;", stopped_values(emitter),
                  emit_bare(emitter, phase->condition));
    }
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        if (write->local) {
            emit_commit(emitter, write, next_value(emitter, write), write->deferred);
        }
    }
}

static bool pass_allocates(const Phase *phase) {
    bool allocates = block_allocates(phase->body) || expr_allocates(phase->condition);
    VEC_EACH (i, phase->writes) {
        allocates |= is_built_up(phase->writes.items[i]);
    }
    return allocates;
}

static void emit_vertices(Emitter *emitter, const Phase *phase, const char *head,
                          const char *rewind) {
    emit_source_line(emitter, phase->line);
    emit_line(emitter, "%s {", head);
    if (emitter->program->has_stop && !(emitter->plain && phase->lists_running)) {
        emit_line(emitter, "if (%s[u]) {\nidle++;\ncontinue;\n}", stopped_values(emitter));
    }
    emit_vertex(emitter, phase);
    if (rewind != NULL) {
        emit_line(emitter, "%s", rewind);
    }
    emit_line(emitter, "}");
}

/* All that -O2 keeps track of stays outside the inner loop. */
static void emit_plain_pass(Emitter *emitter, const Phase *phase, const char *rewind) {
    Strings saves = {0}, finds = {0};
    VEC_EACH (i, phase->writes) {
        const Field *field = phase->writes.items[i]->field;
        if (is_found_later(phase->writes.items[i])) {
            const char *args =
                text(emitter, "log_%s, %s, block", field->name, column_values(emitter, field));
            VEC_PUSH(emitter->arena, saves, text(emitter, "pg_changes_save(%s);", args));
            VEC_PUSH(emitter->arena, finds,
                     text(emitter, "log_%s = pg_changes_find(%s);", field->name, args));
        }
    }
    emitter->plain = true;
    if (saves.count == 0 && !phase->lists_running) {
        emit_vertices(emitter, phase, "for (pg_slot u = 0; u < run.count; u++)", rewind);
    } else {
        emit_line(emitter, "PG_EACH_BLOCK(block, 0, run.count) {");
        VEC_EACH (i, saves) {
            emit_line(emitter, "%s", saves.items[i]);
        }
        if (phase->lists_running) {
            emit_line(emitter,
                      "pg_slot room[PG_BLOCK];\nconst pg_slots running = pg_block_running(block, "
                      "%s, room);\n"
                      "idle += (uint64_t)(block.to - block.from - running.count);",
                      stopped_values(emitter));
        }
        emit_vertices(emitter, phase,
                      phase->lists_running ? "PG_EACH(u, running)"
                                           : "for (pg_slot u = block.from; u < block.to; u++)",
                      rewind);
        VEC_EACH (i, finds) {
            emit_line(emitter, "%s", finds.items[i]);
        }
        emit_line(emitter, "}");
    }
    emitter->plain = false;
}

static void emit_main(Emitter *emitter, const Phase *phase) {
    begin_function(emitter, "static void step_%d(void)", phase->index);
    emit_constants(emitter, phase);
    open_pass(emitter, phase);
    const char *rewind = pass_allocates(phase) ? emit_scratch_mark(emitter) : NULL;
    emit_line(emitter, "uint64_t idle = 0;");
    if (has_work_list(phase)) {
        emit_line(emitter, "if (work_%d.plain) {", phase->index);
    }
    emit_plain_pass(emitter, phase, rewind);
    if (has_work_list(phase)) {
        if (emitter->counts_edges) {
            emit_line(emitter, "work_%d.visits = edge_visits;", phase->index);
        }
        if (phase->lists_running) {
            emit_line(emitter, "work_%d.stopped = idle;", phase->index);
        }
        emit_line(emitter, "} else {");
        emit_vertices(emitter, phase, "PG_EACH(u, run)", rewind);
        emit_line(emitter, "}");
    }
    emit_line(emitter, "pg.counters.active += (uint64_t)run.count - idle;\npg_check_faults();");
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        if (write->remote) {
            emit_line(emitter, "pg_sink_send(&sink_%d);", write->index);
        }
        if (write->local) {
            close_log(emitter, write, write->deferred);
        }
    }
    end_function(emitter);
}

/* The field's value at u, with the cell of its remote writes applied. */
static const char *emit_applied(Emitter *emitter, const Write *write, Fold fold) {
    const char *current = text(emitter, "%s[u]", column_values(emitter, write->field));
    if (fold.kind == FOLD_LIST) {
        return text(emitter, "pg_list_concat(%s, pg_list_sort(cell.list, %s), sizeof(%s))", current,
                    c_descriptor(emitter, fold.term), c_type(emitter, fold.term));
    }
    emit_fold_add(emitter, fold, "cell", current);
    return fold_result(emitter, fold, "cell", site_of(emitter, write->line));
}

static void emit_application(Emitter *emitter, const Write *write) {
    Fold fold = fold_of_write(emitter, write);
    const char *cell = fold_cell_type(emitter, fold);
    begin_function(emitter, "static void sink_%d_apply(void)", write->index);
    emit_source_line(emitter, write->line);
    emit_line(emitter,
              "pg_sink *const sink = &sink_%d;\npg_vertex target;\n%s received = %s;\n"
              "while (pg_sink_next(sink, &target, &received)) {\nbool fresh;\n"
              "%s *const cell = pg_sink_cell(sink, target, sizeof *cell, &fresh);\n"
              "if (fresh) {\n*cell = received;\n} else {",
              write->index, cell, fold_empty(emitter, fold), cell);
    emit_fold_merge(emitter, fold, "(*cell)", "received");
    emit_line(emitter, "}\n}");
    open_log(emitter, write, false);
    const char *rewind = fold.kind == FOLD_LIST ? emit_scratch_mark(emitter) : NULL;
    emit_line(
        emitter,
        "for (size_t i = 0, count = pg_table_count(&sink->table); i < count; i++) {\n"
        "const pg_entry entry = pg_table_entry(&sink->table, i);\n"
        "const pg_slot u = pg_slot_of(entry.key);\n"
        "if (!pg_is_own(&pg.graph, u)%s) continue;\n%s cell = ((%s *)sink->cells)[entry.place];",
        emitter->program->has_stop ? text(emitter, " || %s[u]", stopped_values(emitter)) : "", cell,
        cell);
    emit_line(emitter, "%s next = %s;", c_type(emitter, write->field->type),
              emit_applied(emitter, write, fold));
    emit_commit(emitter, write, "next", false);
    emit_line(emitter, "%s%s}", rewind != NULL ? rewind : "", rewind != NULL ? "\n" : "");
    close_log(emitter, write, false);
    end_function(emitter);
}

void emit_step_functions(Emitter *emitter, const Phase *phase) {
    emit_main(emitter, phase);
    VEC_EACH (i, phase->writes) {
        if (phase->writes.items[i]->remote) {
            emit_application(emitter, phase->writes.items[i]);
        }
    }
}
