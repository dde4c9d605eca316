/* A value that is copied along symmetric edges ends as the best of its component. Each rank
 * contracts its share to connected sets (relax_sets.c). A set that holds a mirror is tied to the
 * set of that vertex at its owner, and labels then travel along ties until none improves. */
#include "core/memory.h"
#include "engine/relax_kernels.h"
#include "engine/relax_sets.h"

#include <stdlib.h>

/* A value as a number of which more is better, so that a zeroed array holds nothing yet. */
typedef uint64_t Label;

typedef enum { TO_MIRROR, TO_OWNER, TO_OWNER_FIRST } Heading;

typedef struct {
    Label label;
    pg_slot position;
    int32_t heading;
} Message;

typedef struct {
    int32_t rank;
    pg_slot position;
    Heading heading;
    uint32_t next; /* of the same set, from 1 */
} Tie;

typedef struct {
    Label label;
    uint32_t ties;  /* the first, from 1 */
    bool inhabited; /* by an own vertex */
    bool changed;
} Set;

static const uint64_t SIGN = (uint64_t)1 << 63;

static struct {
    double mean_degree;
    pg_sets sets;
    Set *of; /* by the set's number; NULL until the sets are complete */
    pg_buffer ties;
    pg_buffer changed; /* numbers of sets */
    pg_buffer **letters;
} state;

/* `flip` is all ones where less is better. */
PG_INLINE Label label_of(pg_kind kind, uint64_t flip, const void *values, pg_slot slot) {
    int64_t bits = 0;
    if (kind == PG_VERTEX) {
        bits = ((const pg_vertex *)values)[slot];
    } else {
        memcpy(&bits, (const int64_t *)values + slot, sizeof bits);
    }
    return (uint64_t)bits ^ (kind == PG_FLOAT && bits < 0 ? ~(uint64_t)0 : SIGN) ^ flip;
}

PG_INLINE void store_label(pg_kind kind, uint64_t flip, void *values, pg_slot slot, Label label) {
    label ^= flip;
    int64_t bits = (int64_t)(label ^ (kind == PG_FLOAT && label < SIGN ? ~(uint64_t)0 : SIGN));
    if (kind == PG_VERTEX) {
        ((pg_vertex *)values)[slot] = (pg_vertex)bits;
    } else {
        memcpy((int64_t *)values + slot, &bits, sizeof bits);
    }
}

/* Gathers each set's best value, or gives it to all its vertices. */
PG_INLINE void move_labels_of(pg_kind kind, bool to_column) {
    const uint64_t flip = pg_relax.problem->sense < 0 ? ~(uint64_t)0 : 0;
    const uint32_t *tree = state.sets.tree, *joined = state.sets.joined;
    void *values = pg_relax.problem->columns[0]->data;
    Set *of = state.of;
    for (pg_slot slot = 0, own = pg.graph.own; slot < own; slot++) {
        Set *set = &of[joined[tree[slot]]];
        if (to_column) {
            store_label(kind, flip, values, slot, set->label);
        } else if (label_of(kind, flip, values, slot) >= set->label) {
            set->label = label_of(kind, flip, values, slot);
            set->inhabited = true;
        }
    }
}

PG_INLINE void move_labels(bool to_column) {
    pg_kind kind = pg_relax.problem->type->kind;
    if (kind == PG_VERTEX) {
        move_labels_of(PG_VERTEX, to_column);
    } else {
        move_labels_of(kind, to_column);
    }
}

static uint32_t set_of(pg_slot slot) {
    return state.sets.joined[state.sets.tree[slot]];
}

static void note_change(uint32_t number) {
    if (!state.of[number].changed) {
        state.of[number].changed = true;
        pg_buffer_put(&state.changed, &number, sizeof number);
    }
}

static void add_tie(uint32_t number, int rank, pg_slot position, Heading heading) {
    Set *set = &state.of[number];
    pg_buffer_put(&state.ties, &(Tie){rank, position, heading, set->ties}, sizeof(Tie));
    set->ties = (uint32_t)(state.ties.size / sizeof(Tie));
}

static void tie_mirrors(int rank) {
    const pg_slot first = pg.graph.slot_bounds[rank];
    bool giant_met = false;
    for (pg_slot mirror = first; mirror < pg.graph.slot_bounds[rank + 1]; mirror++) {
        bool in_giant = pg_slot_bit(state.sets.in_giant, mirror);
        if (!(in_giant && giant_met) && state.of[set_of(mirror)].inhabited) {
            add_tie(set_of(mirror), rank, mirror - first, TO_OWNER_FIRST);
            note_change(set_of(mirror));
        }
        giant_met |= in_giant;
    }
}

static void contract(void) {
    pg_sets_complete(&state.sets);
    state.of = pg_array(state.sets.trees, sizeof *state.of);
    move_labels(false);
    for (int rank = 0; rank < pg.ranks; rank++) {
        if (rank != pg.rank) {
            tie_mirrors(rank);
        }
    }
}

static void receive(int rank) {
    pg_cursor letter = pg_relax_from(rank, PG_RELAX_OFFERS);
    while (letter.left > 0) {
        const Message *message = pg_cursor_take(&letter, sizeof *message);
        uint32_t number =
            set_of(message->heading == TO_MIRROR ? pg.graph.slot_bounds[rank] + message->position
                                                 : pg_exports_to(rank)[message->position]);
        Set *set = &state.of[number];
        if (message->heading == TO_OWNER_FIRST) {
            add_tie(number, rank, message->position, TO_MIRROR);
        }
        if (message->label > set->label) {
            set->label = message->label;
            note_change(number);
        } else if (message->heading == TO_OWNER_FIRST && message->label < set->label) {
            note_change(number);
        }
    }
}

static void send_changes(void) {
    const uint32_t *changed = (const uint32_t *)state.changed.data;
    pg_tally tally = {.least = PG_NO_BUCKET};
    pg_relax_open_offers(state.letters);
    for (size_t i = 0; i < state.changed.size / sizeof *changed; i++) {
        Set *set = &state.of[changed[i]];
        set->changed = false;
        for (uint32_t next = set->ties; next != 0;) {
            Tie *tie = (Tie *)state.ties.data + (next - 1);
            Message message = {set->label, tie->position, (int32_t)tie->heading};
            pg_buffer_put(state.letters[tie->rank], &message, sizeof message);
            tie->heading = tie->heading == TO_MIRROR ? TO_MIRROR : TO_OWNER;
            next = tie->next;
            tally.least = 0;
            pg.counters.messages++;
        }
    }
    state.changed.size = 0;
    pg_tally_post(tally);
}

static void start(const pg_survey *survey) {
    state.mean_degree = survey->edges / (pg.graph.vertices > 0 ? pg.graph.vertices : 1);
    state.letters = pg_alloc((size_t)pg.ranks, sizeof *state.letters);
}

static pg_relax_status step(bool first) {
    pg_count_plan(PG_PLAN_UNION_FIND);
    if (first) {
        state.sets = pg_sets_begin(state.mean_degree);
        if (pg.ranks > 1) {
            return PG_RELAX_MORE;
        }
    }
    bool settled = pg.ranks == 1;
    if (state.of == NULL) {
        contract();
    } else {
        settled = pg_tally_receive().least == PG_NO_BUCKET;
        for (int rank = 0; rank < pg.ranks; rank++) {
            receive(rank);
        }
    }
    if (settled) {
        move_labels(true);
        return PG_RELAX_DONE;
    }
    send_changes();
    return PG_RELAX_MORE;
}

static void store(void) {
    if (state.of != NULL) {
        move_labels(true);
    }
}

static void stop(void) {
    pg_sets_free(&state.sets);
    pg_array_free(state.of);
    pg_buffer_free(&state.ties);
    pg_buffer_free(&state.changed);
    free(state.letters);
    memset(&state, 0, sizeof state);
}

const pg_relax_kernel pg_union_kernel = {start, step, stop, store};
