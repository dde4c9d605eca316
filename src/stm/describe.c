/* The actions of a state in words, for the plan, the picture and a run's report. */
#include "stm/print.h"

#include "sema/print.h"

Delivery delivery_of(const Source *source) {
    const Variable *reader = first_hop(source)->vertex;
    const char *asker = reader != NULL ? reader->name : "each rank";
    if (source->kind == SOURCE_ANSWER) {
        return (Delivery){source->route->holder, asker, source->label};
    }
    return (Delivery){source->route != NULL ? source->route->holder : asker, source->holder, asker};
}

static void describe_send(const Machine *machine, const Source *source, pg_buffer *out) {
    bool combines = machine->options.on[OPT_COMBINE];
    if (source->kind == SOURCE_MIRROR) {
        bool changes = source->tracked && machine->options.on[OPT_CHANGES];
        pg_buffer_printf(out, "mirror %s, %s%s", source->label,
                         combines ? "once a rank" : "once an edge", changes ? ", if changed" : "");
    } else if (source->kind == SOURCE_AGGREGATE) {
        pg_buffer_printf(out, "aggregate %s", source->label);
    } else if (source->kind == SOURCE_ANSWER) {
        pg_buffer_printf(out, "reply with %s", source->label);
    } else if (source->route != NULL) {
        pg_buffer_printf(out, "forward requests to %s", source->holder);
    } else {
        pg_buffer_printf(out, "request at %s, %s", source->holder,
                         combines ? "once a rank and target" : "once a read");
    }
}

static void describe_main(const Machine *machine, const Phase *phase, pg_buffer *out) {
    pg_buffer_printf(out, "run the %s at line %d", phase->kind == PHASE_STOP ? "stop" : "step",
                     phase->line);
    VEC_EACH (i, phase->writes) {
        const Write *write = phase->writes.items[i];
        if (write->remote) {
            pg_buffer_printf(out, "; send writes to %s, %s %s", write->field->name,
                             machine->options.on[OPT_COMBINE] ? "combined by" : "each its own",
                             write_spelling(write->op));
        }
    }
}

static void describe_fixes(const Loop *loop, pg_buffer *out) {
    VEC_EACH (i, loop->fixes) {
        pg_buffer_printf(out, "%s%s", i == 0 ? "aggregate fix[" : ", ",
                         loop->fixes.items[i]->field->name);
    }
    pg_buffer_puts(out, "]");
}

/* Appends nothing for bookkeeping. */
static void describe_node(const Machine *machine, const Node *node, pg_buffer *out) {
    static const char *const OF_LOOP[NODE_END + 1] = {
        [NODE_ENTER] = "enter the loop at line %d",
        [NODE_REORDER] = "start the loop at line %d, reordered",
        [NODE_TEST] = "if the loop at line %d goes on:",
        [NODE_RELAX] = "work on the loop at line %d until it settles; if the data forbid that:"};
    if (OF_LOOP[node->kind] != NULL) {
        pg_buffer_printf(out, OF_LOOP[node->kind], node->loop->item->line);
    } else if (node->kind == NODE_LOAD_LISTS) {
        pg_buffer_puts(out, "copy edge lists into fields");
    } else if (node->kind == NODE_SEND) {
        describe_send(machine, node->source, out);
    } else if (node->kind == NODE_LET) {
        pg_buffer_printf(out, "let %s", node->let->global->name);
    } else if (node->kind == NODE_MAIN) {
        describe_main(machine, node->phase, out);
    } else if (node->kind == NODE_UPDATE) {
        pg_buffer_printf(out, "apply the remote writes of line %d", node->phase->line);
    } else if (node->kind == NODE_SEND_FIXES) {
        describe_fixes(node->loop, out);
    } else if (node->kind == NODE_EXCHANGE) {
        pg_buffer_printf(out, "exchange, then state %d", node->next->state->index);
    } else if (node->kind == NODE_END) {
        pg_buffer_puts(out, "end");
    }
}

static void describe_from(const Machine *machine, const Node *node, int depth, pg_buffer *out) {
    for (; node != NULL; node = node->kind == NODE_EXCHANGE ? NULL : node->next) {
        size_t start = out->size;
        pg_buffer_printf(out, "%*s", 2 * depth, "");
        size_t indented = out->size;
        describe_node(machine, node, out);
        if (out->size == indented) {
            out->size = start;
        } else {
            pg_buffer_puts(out, "\n");
        }
        if (node->other != NULL) {
            describe_from(machine, node->other, depth + 1, out);
        }
    }
}

void print_actions(const Machine *machine, const State *state, pg_buffer *out) {
    describe_from(machine, state->first, 0, out);
}
