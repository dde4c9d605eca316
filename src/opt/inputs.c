#include "opt/inputs.h"

#include "stm/walk.h"

const char *changes_unheard(const Expr *expr, const Loop *loop) {
    if (expr->kind == EXPR_ITERATION && expr->loop == loop->item) {
        return "`iteration` changes every time";
    }
    return expr->kind == EXPR_RANDOM ? "random() changes every time" : NULL;
}

static void add_watcher(const Listener *listener, Watchers *watchers) {
    VEC_EACH (i, *watchers) {
        if (memcmp(&watchers->items[i], &listener->watcher, sizeof(Watcher)) == 0) {
            return;
        }
    }
    VEC_PUSH(listener->arena, *watchers, listener->watcher);
}

void listen_to_field(const Listener *listener, const Field *field) {
    VEC_EACH (i, listener->machine->phases) {
        const Phase *phase = listener->machine->phases.items[i];
        Write *write = write_of(phase, field);
        if (write != NULL && loop_within(phase->loop, listener->loop)) {
            add_watcher(listener, &write->watchers);
        }
    }
}

static void listen_to_global(const Listener *listener, const Global *global) {
    VEC_EACH (i, listener->machine->phases) {
        const Phase *phase = listener->machine->phases.items[i];
        for (int at = 0; loop_within(phase->loop, listener->loop) && at < phase->lets.count; at++) {
            if (phase->lets.items[at]->global == global) {
                add_watcher(listener, &phase->lets.items[at]->watchers);
            }
        }
    }
}

static bool listen_to_node(const Expr *expr, void *listener) {
    if (expr->kind == EXPR_READ) {
        listen_to_field(listener, expr->field);
    } else if (expr->kind == EXPR_GLOBAL) {
        listen_to_global(listener, expr->global);
    } else if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_AGGREGATE) {
        add_watcher(listener, &expr->source->watchers);
    } else if (expr->kind == EXPR_RECEIVED && expr->source->kind == SOURCE_MEMO) {
        listen_to_expr(listener, expr->source->value);
    }
    return false;
}

void listen_to_expr(const Listener *listener, const Expr *expr) {
    expr_find(expr, listen_to_node, (void *)listener);
}

void listen_to_block(const Listener *listener, Block block) {
    block_find(block, listen_to_node, (void *)listener);
}

unsigned operators_in_loop(const Machine *machine, const Loop *loop, const Field *field) {
    unsigned operators = 0;
    VEC_EACH (i, machine->phases) {
        const Write *write = write_of(machine->phases.items[i], field);
        if (write != NULL && loop_within(machine->phases.items[i]->loop, loop)) {
            operators |= write->ops;
        }
    }
    return operators;
}

bool is_one_way(unsigned operators) {
    return operators == 1U << WRITE_MIN || operators == 1U << WRITE_MAX ||
           operators == 1U << WRITE_OR || operators == 1U << WRITE_AND;
}
