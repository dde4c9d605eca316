/* --emit=plan: what each phase reads and when, what was done for each loop, and the states. */
#include "stm/print.h"

static void print_indented(const char *lines, const char *indent, pg_buffer *out) {
    while (*lines != '\0') {
        size_t length = strcspn(lines, "\n");
        pg_buffer_printf(out, "%s%.*s\n", indent, (int)length, lines);
        lines += length + (lines[length] != '\0');
    }
}

static void print_options(const Machine *machine, pg_buffer *out) {
    pg_buffer_printf(out, "plan for %s\noptimizations:", machine->program->file);
    size_t start = out->size;
    for (int i = 0; i < OPT_COUNT; i++) {
        if (machine->options.on[i]) {
            pg_buffer_printf(out, " %s", optimizations[i].name);
        }
    }
    pg_buffer_puts(out, out->size == start ? " none\n" : "\n");
}

static void print_source(const Source *source, pg_buffer *out) {
    pg_buffer_printf(out, "  round %d: ", source->round);
    if (source->kind == SOURCE_MIRROR) {
        pg_buffer_printf(out, "each vertex sends %s to its neighbours\n", source->label);
    } else if (source->kind == SOURCE_AGGREGATE) {
        pg_buffer_printf(out, "all ranks agree on %s\n", source->label);
    } else {
        Delivery delivery = delivery_of(source);
        pg_buffer_printf(out, "%s sends %s to %s\n", delivery.from, delivery.value, delivery.to);
    }
}

static const char *phase_name(const Phase *phase) {
    static const char *const NAMES[] = {"let", "step", "stop", "until"};
    return NAMES[phase->kind];
}

static void print_rounds(const Phase *phase, pg_buffer *out) {
    pg_buffer_printf(out, "\n%s at line %d reads in %d round%s\n", phase_name(phase), phase->line,
                     phase->rounds, phase->rounds == 1 ? "" : "s");
    for (int round = 1; round <= phase->rounds; round++) {
        VEC_EACH (i, phase->sources) {
            if (phase->sources.items[i]->round == round) {
                print_source(phase->sources.items[i], out);
            }
        }
    }
}

static void print_obstacle(const char *optimization, Obstacle obstacle, pg_buffer *out) {
    if (obstacle.reason != NULL) {
        pg_buffer_printf(out, "  no %s: line %d: %s\n", optimization, obstacle.line,
                         obstacle.reason);
    }
}

static void print_source_savings(const Machine *machine, const Source *source, pg_buffer *out) {
    if (source->kind == SOURCE_MIRROR && source->tracked && machine->options.on[OPT_CHANGES]) {
        pg_buffer_printf(out, "  changes: %s travels only when it changes\n", source->label);
    } else if (source->kind == SOURCE_ANSWER && source->tracked) {
        pg_buffer_printf(out, "  changes: requests for %s stand while %s is unchanged\n",
                         source->label, source->route->holder);
    } else if (source->kind == SOURCE_MEMO ||
               (source->kind == SOURCE_AGGREGATE && source->watched)) {
        pg_buffer_printf(out, "  remember: %s\n", source->label);
    }
    print_obstacle(source->kind == SOURCE_ROUTE ? "changes" : "remember", source->obstacle, out);
}

static void print_savings(const Machine *machine, const Phase *phase, pg_buffer *out) {
    VEC_EACH (i, phase->sources) {
        print_source_savings(machine, phase->sources.items[i], out);
    }
    VEC_EACH (i, phase->forgotten) {
        print_obstacle("remember", phase->forgotten.items[i], out);
    }
    if (phase->inactivates) {
        pg_buffer_printf(out, "  inactivate: the %s at line %d runs where its inputs changed\n",
                         phase_name(phase), phase->line);
    }
    print_obstacle("inactivate", phase->obstacle, out);
}

static void print_loop(const Machine *machine, const Loop *loop, pg_buffer *out) {
    pg_buffer_printf(out, "\nloop at line %d\n", loop->item->line);
    if (loop->fused) {
        pg_buffer_puts(out, "  fuse: its first round travels with its test\n");
    }
    print_obstacle("fuse", machine->options.on[OPT_FUSE] ? loop->unfused : (Obstacle){0}, out);
    VEC_EACH (i, machine->phases) {
        if (machine->phases.items[i]->loop == loop) {
            print_savings(machine, machine->phases.items[i], out);
        }
    }
    if (loop->relaxation != NULL) {
        pg_buffer_puts(out, "  reorder: its result does not depend on order\n");
        print_indented(loop->reordered_as, "    ", out);
    }
    print_obstacle("reorder", loop->ordered, out);
}

void print_plan(const Machine *machine, pg_buffer *out) {
    print_options(machine, out);
    VEC_EACH (i, machine->phases) {
        if (machine->phases.items[i]->rounds > 0) {
            print_rounds(machine->phases.items[i], out);
        }
    }
    VEC_EACH (i, machine->loops) {
        print_loop(machine, machine->loops.items[i], out);
    }
    for (int i = 0; i < machine->first_resuming; i++) {
        pg_buffer actions = {0};
        print_actions(machine, machine->states.items[i], &actions);
        pg_buffer_printf(out, "\nstate %d\n", i);
        print_indented(pg_buffer_text(&actions), "  ", out);
        pg_buffer_free(&actions);
    }
}
