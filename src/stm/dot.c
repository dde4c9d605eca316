/* --emit=dot: a box for each state, and an arrow for each exchange. */
#include "stm/print.h"

/* Inside quotes. Lines are set flush left, and & would start an entity. */
static void put_escaped(const char *words, pg_buffer *out) {
    for (; *words != '\0'; words++) {
        if (*words == '\n') {
            pg_buffer_puts(out, "\\l");
        } else if (*words == '&') {
            pg_buffer_puts(out, "&amp;");
        } else if (*words == '"' || *words == '\\') {
            pg_buffer_printf(out, "\\%c", *words);
        } else {
            pg_buffer_put(out, (unsigned char)*words < ' ' ? " " : words, 1);
        }
    }
}

static void print_state(const Machine *machine, const State *state, pg_buffer *out) {
    pg_buffer actions = {0};
    print_actions(machine, state, &actions);
    pg_buffer_printf(out, "  s%d [label=\"state %d\\n", state->index, state->index);
    put_escaped(pg_buffer_text(&actions), out);
    pg_buffer_puts(out, "\"];\n");
    pg_buffer_free(&actions);
    VEC_EACH (i, state->next) {
        if (state->next.items[i] < 0) {
            pg_buffer_printf(out, "  s%d -> end;\n", state->index);
        } else {
            pg_buffer_printf(out, "  s%d -> s%d;\n", state->index, state->next.items[i]);
        }
    }
}

void print_dot(const Machine *machine, pg_buffer *out) {
    pg_buffer_puts(out, "digraph machine {\n  tooltip=\"");
    put_escaped(machine->program->file, out);
    pg_buffer_puts(out, "\";\n  node [shape=box, style=\"rounded,filled\", fillcolor=\"#eef3fb\", "
                        "fontname=Helvetica, fontsize=11];\n"
                        "  end [shape=doublecircle];\n");
    for (int i = 0; i < machine->first_resuming; i++) {
        print_state(machine, machine->states.items[i], out);
    }
    pg_buffer_puts(out, "}\n");
}
