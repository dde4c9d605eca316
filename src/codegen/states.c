/* A state is a run of calls that ends by naming the next state. */
#include "codegen/printers.h"

#include "stm/print.h"

static void emit_nodes(Emitter *emitter, const Node *node, bool resuming);

static void emit_load_lists(Emitter *emitter) {
    for (int list = 0; list < EDGE_LIST_FIELDS; list++) {
        if (emitter->machine->stored[list]) {
            emit_line(emitter, "pg_load_edge_lists(%s, &%s);", direction_name((pg_direction)list),
                      column_name(emitter, emitter->program->fields.items[list]));
        }
    }
}

static void emit_update(Emitter *emitter, const Phase *phase) {
    VEC_EACH (i, phase->writes) {
        if (phase->writes.items[i]->remote) {
            emit_line(emitter, "sink_%d_apply();", phase->writes.items[i]->index);
        }
    }
    emit_line(emitter, "pg_check_faults();");
}

static void emit_fix_action(Emitter *emitter, NodeKind kind, const Fix *fix) {
    if (kind == NODE_SEND_FIXES && !fix->watched) {
        emit_line(emitter, "pg_frontier_fill(&fix_%d.touched);", fix->index);
    }
    if (kind == NODE_SEND_FIXES || kind == NODE_RECEIVE_FIXES) {
        emit_line(emitter, "pg_fix_%s(&fix_%d, %d);", kind == NODE_SEND_FIXES ? "send" : "receive",
                  fix->index, 2 * fix->index);
    } else if (kind == NODE_ENTER || kind == NODE_LEAVE) {
        emit_line(emitter, "pg_fix_%s(&fix_%d);", kind == NODE_ENTER ? "begin" : "end", fix->index);
    }
}

/* A reordered loop keeps no log of its changes. */
static void emit_phase_action(Emitter *emitter, NodeKind kind, const Phase *phase) {
    if (kind == NODE_ENTER) {
        emit_forgetting(emitter, phase);
    }
    for (int i = 0; kind == NODE_REORDER && i < phase->writes.count; i++) {
        emit_notify(emitter, phase->writes.items[i]->watchers, NULL);
    }
}

static void emit_loop_action(Emitter *emitter, NodeKind kind, const Loop *loop) {
    int index = loop->item->index;
    if (kind == NODE_ENTER) {
        emit_source_line(emitter, loop->item->line);
        emit_line(emitter, "pal_loops[%d].finished = 0;", index);
    } else if (kind == NODE_END_ITERATION) {
        emit_line(emitter, "pal_loops[%d].finished++;\npal_loops[%d].iterations++;", index, index);
    } else if (kind == NODE_REORDER) {
        emit_line(emitter, "pal_loops[%d].resumed = false;\nrelax_%d_begin();", index, index);
    }
    VEC_EACH (i, loop->fixes) {
        emit_fix_action(emitter, kind, loop->fixes.items[i]);
    }
    VEC_EACH (i, emitter->machine->phases) {
        if (emitter->machine->phases.items[i]->loop == loop) {
            emit_phase_action(emitter, kind, emitter->machine->phases.items[i]);
        }
    }
}

/* A checkpoint resumes in lock step, which hands over at the end of the iteration. */
static void emit_return_to_reordering(Emitter *emitter, const Loop *loop) {
    emit_line(emitter, "if (pal_loops[%d].resumed) {", loop->item->index);
    emit_loop_action(emitter, NODE_LEAVE, loop);
    emit_loop_action(emitter, NODE_REORDER, loop);
    emit_line(emitter, "return %d;\n}", loop->relax->state->index);
}

static void emit_branch(Emitter *emitter, const Node *node, bool resuming) {
    const Loop *loop = node->loop;
    int index = loop->item->index;
    if (node->kind == NODE_TEST) {
        emit_line(emitter, "if (!until_%d()) {", index);
        if (loop->relax != NULL) {
            emit_return_to_reordering(emitter, loop);
        }
    } else {
        const Phase *last = emitter->machine->phases.items[loop->until->index - 1];
        emit_line(emitter,
                  "const pg_relax_status status = relax_%d_step();\n"
                  "pal_loops[%d].iterations += status != PG_RELAX_DECLINED;\n"
                  "if (status == PG_RELAX_MORE) {\npg_job_point_reordered(&pal_loops[%d], "
                  "%d);\nreturn %d;\n}\n"
                  "if (status == PG_RELAX_DECLINED) {",
                  index, index, index, last->item->index, node->state->index);
    }
    emit_nodes(emitter, node->other, resuming);
    emit_line(emitter, "}");
}

static void emit_action(Emitter *emitter, const Node *node, bool resuming) {
    switch (node->kind) {
    case NODE_LOAD_LISTS:
        emit_load_lists(emitter);
        break;
    case NODE_SEND:
        emit_line(emitter,
                  node->source->kind == SOURCE_AGGREGATE ? "pg_aggregate_send(&%s);" : "%s_send();",
                  source_name(emitter, node->source));
        break;
    case NODE_RECEIVE:
        emit_receive(emitter, node->source);
        break;
    case NODE_LET:
        emit_line(emitter, "let_%d();", node->let->global->index);
        break;
    case NODE_MAIN:
        emit_line(emitter, "step_%d();", node->phase->index);
        break;
    case NODE_UPDATE:
        emit_update(emitter, node->phase);
        break;
    case NODE_RELEASE:
        emit_line(emitter, "release_%d();", node->phase->index);
        break;
    case NODE_POINT:
        emit_line(emitter, "pg_job_point(%d);", node->phase->item->index);
        break;
    case NODE_TEST:
    case NODE_RELAX:
        emit_branch(emitter, node, resuming);
        break;
    default:
        emit_loop_action(emitter, node->kind, node->loop);
    }
}

/* A resuming state hands over at the next point, so that their length does not add up. */
static void emit_nodes(Emitter *emitter, const Node *node, bool resuming) {
    for (; node->kind != NODE_EXCHANGE && node->kind != NODE_END; node = node->next) {
        emit_action(emitter, node, resuming);
        if (resuming && node->kind == NODE_POINT) {
            emit_line(emitter, "return resume_%d();", node->phase->item->index);
            return;
        }
    }
    if (node->kind == NODE_END) {
        emit_line(emitter, "return PG_DONE;");
    } else {
        emit_line(emitter, "return %d;", node->next->state->index);
    }
}

static void emit_state_entry(Emitter *emitter, const State *state) {
    pg_buffer actions = {0};
    print_actions(emitter->machine, state, &actions);
    const char *next = "";
    VEC_EACH (i, state->next) {
        next = text(emitter, "%s%s%d", next, i > 0 ? ", " : "", state->next.items[i]);
    }
    emit_line(emitter, "{\"state %d\", state_%d, %s, %d, (const int[]){%s}},", state->index,
              state->index, c_string(emitter, pg_buffer_text(&actions)), state->next.count, next);
    pg_buffer_free(&actions);
}

void emit_states(Emitter *emitter) {
    const Machine *machine = emitter->machine;
    int running = machine->first_resuming;
    int points = machine->states.count - running;
    for (int point = 0; point < points; point++) {
        emit_line(emitter, "static int resume_%d(void);%s", point, point == points - 1 ? "\n" : "");
    }
    VEC_EACH (i, machine->states) {
        begin_function(emitter,
                       i < running ? "static int state_%d(void)" : "static int resume_%d(void)",
                       i < running ? i : i - running);
        emit_nodes(emitter, machine->states.items[i]->first, i >= running);
        end_function(emitter);
    }
    emit_line(emitter, "static const pg_state pal_states[] = {");
    for (int i = 0; i < running; i++) {
        emit_state_entry(emitter, machine->states.items[i]);
    }
    for (int point = 0; point < points; point++) {
        emit_line(emitter, "{\"resume %d\", resume_%d, \"\", 0, NULL},", point, point);
    }
    emit_line(emitter, "};\n");
}
