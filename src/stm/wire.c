/* Lays the phases out as nodes, and cuts the nodes into states at the exchanges.
 *
 * Merging is the absence of an exchange between one phase and the next. Fusing sends the first
 * round of a loop's body twice in the text and once in time: before the loop, and with its test. */
#include "stm/build.h"

typedef struct {
    pg_arena *arena;
    Machine *machine;
    Node **tail;
    int next_phase;
    int exchanges;
    bool has_acted;     /* since the last exchange or test */
    VEC(Node *) points; /* in the order of the steps */
} Wiring;

static void wire_loop(Wiring *wiring, Loop *loop);

static Node *add(Wiring *wiring, Node node) {
    Node *added = NEW(wiring->arena, Node);
    *added = node;
    *wiring->tail = added;
    wiring->tail = &added->next;
    return added;
}

static void exchange(Wiring *wiring) {
    add(wiring, (Node){.kind = NODE_EXCHANGE});
    wiring->exchanges++;
    wiring->has_acted = false;
}

static void separate_unless_merging(Wiring *wiring) {
    if (wiring->has_acted && !wiring->machine->options.on[OPT_MERGE]) {
        exchange(wiring);
    }
}

static void add_round(Wiring *wiring, Phase *phase, int round, NodeKind kind) {
    VEC_EACH (i, phase->sources) {
        if (phase->sources.items[i]->round == round) {
            add(wiring, (Node){kind, .source = phase->sources.items[i]});
        }
    }
}

static void finish_round(Wiring *wiring, Phase *phase, int round) {
    if (round > 0) {
        add_round(wiring, phase, round, NODE_RECEIVE);
    }
    if (round == 1 && phase->kind == PHASE_UNTIL && phase->loop->fixes.count > 0) {
        add(wiring, (Node){NODE_RECEIVE_FIXES, .loop = phase->loop});
    }
    VEC_EACH (i, phase->lets) {
        if (phase->lets.items[i]->round == round) {
            add(wiring, (Node){NODE_LET, .let = phase->lets.items[i], .phase = phase});
        }
    }
}

static void wire_rounds(Wiring *wiring, Phase *phase, int first, int last) {
    for (int round = first; round <= last; round++) {
        add_round(wiring, phase, round, NODE_SEND);
        exchange(wiring);
        finish_round(wiring, phase, round);
    }
}

/* `rounds_sent` is 1 at the head of a fused loop. */
static void wire_phase(Wiring *wiring, Phase *phase, int rounds_sent) {
    separate_unless_merging(wiring);
    finish_round(wiring, phase, rounds_sent);
    wire_rounds(wiring, phase, rounds_sent + 1, phase->rounds);
    if (phase->kind != PHASE_LETS) {
        add(wiring, (Node){NODE_MAIN, .phase = phase});
        if (writes_remotely(phase)) {
            exchange(wiring);
            add(wiring, (Node){NODE_UPDATE, .phase = phase});
        }
        Node *point = add(wiring, (Node){NODE_POINT, .phase = phase});
        VEC_PUSH(wiring->arena, wiring->points, point);
    }
    wiring->has_acted = true;
    wiring->next_phase++;
}

/* Wires the next phase, or the whole loop directly inside `around` that starts with it. */
static void wire_next(Wiring *wiring, const Loop *around) {
    Phase *phase = wiring->machine->phases.items[wiring->next_phase];
    Loop *loop = phase->loop;
    if (loop == around) {
        wire_phase(wiring, phase, 0);
        return;
    }
    while (loop->parent != around) {
        loop = loop->parent;
    }
    wire_loop(wiring, loop);
}

/* A test needs no exchange of its own if it reads nothing and each iteration has one anyway. */
static void wire_until(Wiring *wiring, Loop *loop, Phase *head, bool body_exchanges) {
    Phase *until = loop->until;
    bool is_silent = until->rounds == 0 && loop->fixes.count == 0 && !loop->fused &&
                     body_exchanges && wiring->machine->options.on[OPT_MERGE];
    int last = until->rounds > 0 ? until->rounds : 1;
    separate_unless_merging(wiring);
    add(wiring, (Node){NODE_END_ITERATION, .loop = loop});
    finish_round(wiring, until, 0);
    wiring->next_phase++;
    if (is_silent) {
        return;
    }
    if (loop->fixes.count > 0) {
        add(wiring, (Node){NODE_SEND_FIXES, .loop = loop});
    }
    wire_rounds(wiring, until, 1, last - 1);
    if (loop->fused) {
        add_round(wiring, head, 1, NODE_SEND);
    }
    wire_rounds(wiring, until, last, last);
}

/* Returns the node that leaves the loop. */
static Node *wire_iterations(Wiring *wiring, Loop *loop) {
    Phase *head = wiring->machine->phases.items[wiring->next_phase];
    add(wiring, (Node){NODE_ENTER, .loop = loop});
    if (loop->fused) {
        add_round(wiring, head, 1, NODE_SEND);
        exchange(wiring);
    }
    Node **body = wiring->tail;
    int exchanges = wiring->exchanges;
    if (loop->fused) {
        wire_phase(wiring, head, 1);
    }
    while (wiring->next_phase < loop->until->index) {
        wire_next(wiring, loop);
    }
    wire_until(wiring, loop, head, wiring->exchanges > exchanges);
    add(wiring, (Node){NODE_TEST, .loop = loop, .other = *body});
    return add(wiring, (Node){NODE_LEAVE, .loop = loop});
}

static void wire_loop(Wiring *wiring, Loop *loop) {
    separate_unless_merging(wiring);
    if (loop->relaxation == NULL) {
        wire_iterations(wiring, loop);
        return;
    }
    add(wiring, (Node){NODE_REORDER, .loop = loop});
    exchange(wiring);
    Node *relax = add(wiring, (Node){NODE_RELAX, .loop = loop});
    loop->relax = relax;
    wiring->tail = &relax->other;
    relax->next = wire_iterations(wiring, loop);
}

static State *add_state(Wiring *wiring, Node *first) {
    State *state = NEW(wiring->arena, State);
    *state = (State){.index = wiring->machine->states.count, .first = first};
    VEC_PUSH(wiring->arena, wiring->machine->states, state);
    return state;
}

static void add_successor(Wiring *wiring, State *state, Node *first) {
    if (first != NULL && first->state == NULL) {
        first->state = add_state(wiring, first);
    }
    int index = first != NULL ? first->state->index : -1;
    VEC_EACH (i, state->next) {
        if (state->next.items[i] == index) {
            return;
        }
    }
    VEC_PUSH(wiring->arena, state->next, index);
}

static void find_successors(Wiring *wiring, State *state, Node *node) {
    for (; node->kind != NODE_EXCHANGE && node->kind != NODE_END; node = node->next) {
        if (node->kind == NODE_RELAX) {
            add_successor(wiring, state, node);
        }
        if (node->other != NULL) {
            find_successors(wiring, state, node->other);
        }
    }
    add_successor(wiring, state, node->next);
}

static void cut_states(Wiring *wiring) {
    Machine *machine = wiring->machine;
    machine->states.count = 0;
    machine->entry->state = add_state(wiring, machine->entry);
    VEC_EACH (i, machine->states) {
        find_successors(wiring, machine->states.items[i], machine->states.items[i]->first);
    }
    machine->first_resuming = machine->states.count;
    VEC_EACH (i, wiring->points) {
        add_state(wiring, wiring->points.items[i]->next);
    }
}

void stm_wire(pg_arena *arena, Machine *machine) {
    Wiring wiring = {.arena = arena, .machine = machine, .tail = &machine->entry};
    if (machine->stored[FIELD_NBR] || machine->stored[FIELD_IN] || machine->stored[FIELD_OUT]) {
        add(&wiring, (Node){.kind = NODE_LOAD_LISTS});
    }
    for (int released = 0; wiring.next_phase < machine->phases.count;) {
        for (; released < wiring.next_phase; released++) {
            add(&wiring, (Node){NODE_RELEASE, .phase = machine->phases.items[released]});
        }
        wire_next(&wiring, NULL);
    }
    add(&wiring, (Node){.kind = NODE_END});
    cut_states(&wiring);
}
