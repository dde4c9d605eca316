/* Best values first, for any problem: delta-stepping where offers add, and Dijkstra's order where
 * they do not. Values are worked on in a copy, so the fields stay whole until the end.
 *
 * The same machinery, with a single bucket, searches for a cycle that improves its values for ever.
 * Each value then carries a trail, with a mark that moves up to it after 1, 2, 4, ... edges, as in
 * Brent's method. A value that returns to its mark much improved has been round such a cycle. */
#include "core/memory.h"
#include "engine/relax_kernels.h"
#include "engine/relax_queue.h"

#include <stdlib.h>

typedef struct {
    pg_vertex mark;
    uint32_t edges;
    double cost; /* at the mark */
} Trail;

/* The value follows, padded to 8 bytes, and then in a search its trail. */
typedef struct {
    pg_slot position;
    uint32_t key;
} Offer;

/* The sums of a tally. */
enum { CYCLES, DOUBTS };

static struct {
    size_t size, padded; /* of a value */
    pg_kind lead;        /* of its first scalar, which gives its cost */
    double base, scale;  /* from a cost to a key; without a scale, keys are floats */
    pg_queue *queue;
    pg_queue *seeds; /* apart, so that a late offer does not make the queue sort them again */
    bool *waiting;   /* by own slot */
    pg_pace pace;
    pg_tally tally;
    pg_buffer **letters;
    pg_slot senders[PG_BATCH];

    Trail *trails;   /* by own slot; NULL unless this is a search */
    double rounding; /* the most that it can gain along one edge */
} state;

static char *value_at(pg_slot slot) {
    return pg_relax.values + slot * (ptrdiff_t)state.size;
}

static double cost_at(pg_slot slot) {
    return pg_cost_of(state.lead, pg_relax.problem->sense, value_at(slot));
}

static uint32_t key_at(pg_slot slot) {
    double cost = state.trails != NULL ? 0 : cost_at(slot);
    if (state.scale > 0) {
        double steps = (cost - state.base) * state.scale;
        return steps <= 0 ? 0 : steps < UINT32_MAX ? (uint32_t)steps : UINT32_MAX;
    }
    float rough = (float)cost + 0.0F;
    uint32_t bits = 0;
    memcpy(&bits, &rough, sizeof bits);
    return rough < 0 ? ~bits : bits | 1U << 31;
}

static void make_worst(const pg_type *type, char *value) {
    bool least = pg_relax.problem->sense < 0;
    if (type->kind == PG_TUPLE) {
        for (int i = 0; i < type->count; i++) {
            make_worst(type->parts[i], value + type->offsets[i]);
        }
    } else if (type->kind == PG_BOOL) {
        *(bool *)value = least;
    } else if (type->kind == PG_VERTEX) {
        *(pg_vertex *)value = least ? PG_VERTEX_INF : PG_VERTEX_NEG_INF;
    } else if (type->kind == PG_INT) {
        *(pg_int *)value = least ? PG_INT_INF : PG_INT_NEG_INF;
    } else {
        *(double *)value = least ? PG_FLOAT_INF : -PG_FLOAT_INF;
    }
}

/* Between the columns and the own slots' values. */
static void move_values(bool to_columns) {
    const pg_relax_problem *problem = pg_relax.problem;
    bool whole = problem->column_count == 1;
    for (int i = 0; i < problem->column_count; i++) {
        const pg_column *column = problem->columns[i];
        if (column == NULL) {
            continue;
        }
        size_t size = column->type->size, offset = whole ? 0 : problem->type->offsets[i];
        size_t runs = whole ? 1 : (size_t)pg.graph.own;
        size_t bytes = whole ? size * (size_t)pg.graph.own : size;
        for (size_t run = 0; run < runs; run++) {
            char *cell = (char *)column->data + run * size;
            char *member = pg_relax.values + run * state.size + offset;
            memcpy(to_columns ? cell : member, to_columns ? member : cell, bytes);
        }
    }
}

/* Doubles the filled part until it is the whole. */
static void fill_slots(pg_slot from, pg_slot to, const void *value) {
    size_t bytes = (size_t)(to - from) * state.size;
    char *run = value_at(from);
    memcpy(run, value, bytes > 0 ? state.size : 0);
    for (size_t done = state.size; done < bytes; done *= 2) {
        memcpy(run + done, run, done < bytes - done ? done : bytes - done);
    }
}

static void load(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    const bool *flags = problem->gated ? problem->flag->data : NULL;
    char *worst = pg_alloc(1, state.size);
    make_worst(problem->type, worst);
    pg_relax.values = pg_by_slot(state.size);
    fill_slots(pg.graph.low, 0, worst);
    fill_slots(pg.graph.own, pg.graph.high, worst);
    move_values(false);
    for (pg_slot slot = 0; slot < pg.graph.own; slot++) {
        if ((flags == NULL || flags[slot]) &&
            (!problem->absorbs || problem->better(value_at(slot), worst))) {
            state.waiting[slot] = true;
            pg_queue_push(state.seeds, (pg_entry){slot, key_at(slot)});
        }
    }
    free(worst);
}

static void start(const pg_survey *survey) {
    const pg_type *lead = pg_relax.problem->type;
    state.size = lead->size;
    state.padded = (state.size + 7) / 8 * 8;
    while (lead->kind == PG_TUPLE) {
        lead = lead->parts[0];
    }
    state.lead = lead->kind;
    double width = pg_survey_width(survey), least = survey->roles[PG_RELAX_LEVEL].least;
    state.base = pg_float_finite(least) ? least : 0;
    state.scale = width > 0x1p-1000 && pg_float_finite(width) ? 1 / width : 0;
    state.queue = pg_queue_create(0);
    state.seeds = pg_queue_create(0);
    state.waiting = pg_array((size_t)pg.graph.own, sizeof *state.waiting);
    state.pace = pg_pace_create();
    state.letters = pg_alloc((size_t)pg.ranks, sizeof *state.letters);
    load();
}

static void start_search(const pg_survey *survey) {
    double sums = (double)pg_relax.problem->int_sums + pg_relax.problem->float_sums;
    state.trails = pg_array((size_t)pg.graph.own, sizeof *state.trails);
    state.rounding = pg_survey_is_exact(survey) ? 0 : pg_survey_reach(survey) * sums * 0x1p-50;
    start(survey);
}

static void stop(void) {
    pg_by_slot_free(pg_relax.values, state.size);
    pg_relax.values = NULL;
    pg_buffer_free(&pg_relax.improved);
    pg_array_free(state.trails);
    pg_queue_free(state.queue);
    pg_queue_free(state.seeds);
    pg_array_free(state.waiting);
    free(state.letters);
    memset(&state, 0, sizeof state);
}

/* Gives an own vertex that has just improved the trail of its sender, and one more edge. */
static void extend_trail(pg_slot slot, Trail trail) {
    pg_vertex vertex = pg.graph.vertex_of[slot];
    double cost = cost_at(slot);
    if (trail.edges > 0 && trail.mark == vertex) {
        state.tally.sums[trail.cost - cost > state.rounding * trail.edges ? CYCLES : DOUBTS]++;
    } else if (trail.edges >= (uint32_t)pg.graph.vertices) {
        bool certain = state.rounding == 0 && pg_relax.problem->type->kind != PG_TUPLE;
        state.tally.sums[certain ? CYCLES : DOUBTS]++;
    }
    trail.edges++;
    bool moves = (trail.edges & (trail.edges - 1)) == 0;
    state.trails[slot] = moves ? (Trail){vertex, trail.edges, cost} : trail;
}

static bool search_is_over(void) {
    return state.tally.sums[CYCLES] + state.tally.sums[DOUBTS] > 0;
}

static void enqueue(pg_slot slot, uint32_t key) {
    /* In a search there is one bucket, and the vertex keeps its place in it. */
    if (state.trails == NULL || !state.waiting[slot]) {
        pg_queue_push(state.queue, (pg_entry){slot, key});
    }
    state.waiting[slot] = true;
}

static void send(pg_slot mirror, const Trail *trail) {
    uint32_t key = key_at(mirror);
    int rank = pg_mirror_home(mirror);
    pg_buffer *letter = state.letters[rank];
    pg_buffer_put(letter, &(Offer){mirror - pg.graph.slot_bounds[rank], key}, sizeof(Offer));
    char *room = pg_buffer_extend(letter, state.padded);
    memset(room + state.padded - 8, 0, 8);
    memcpy(room, value_at(mirror), state.size);
    if (state.trails != NULL) {
        pg_buffer_put(letter, trail, sizeof *trail);
    }
    state.tally.least = key < state.tally.least ? key : state.tally.least;
    pg.counters.messages++;
}

static void deliver(int rank) {
    pg_cursor letter = pg_relax_from(rank, PG_RELAX_OFFERS);
    while (letter.left > 0) {
        const Offer *offer = pg_cursor_take(&letter, sizeof *offer);
        const void *value = pg_cursor_take(&letter, state.padded);
        const Trail *trail = pg_cursor_take(&letter, state.trails != NULL ? sizeof *trail : 0);
        pg_slot slot = pg_exports_to(rank)[offer->position];
        if (!pg_relax.problem->better(value, value_at(slot)) ||
            (pg_relax.stopped != NULL && pg_relax.stopped[slot])) {
            continue;
        }
        memcpy(value_at(slot), value, state.size);
        if (state.trails != NULL) {
            extend_trail(slot, *trail);
        }
        state.pace.late += offer->key < state.pace.reached;
        pg_queue_rewind(state.queue, offer->key);
        enqueue(slot, offer->key);
    }
}

static void expand(const pg_slot *senders, int count) {
    Trail trail = state.trails != NULL ? state.trails[senders[0]] : (Trail){0};
    pg_relax.improved.size = 0;
    pg_relax.problem->expand(senders, count);
    pg.counters.active += (uint64_t)count;
    const pg_slot *improved = (const pg_slot *)pg_relax.improved.data;
    for (size_t i = 0; i < pg_relax.improved.size / sizeof *improved; i++) {
        pg_slot slot = improved[i];
        if (!pg_is_own(&pg.graph, slot)) {
            send(slot, &trail);
            continue;
        }
        if (state.trails != NULL) {
            extend_trail(slot, trail);
        }
        enqueue(slot, key_at(slot));
    }
}

static void run_batch(const pg_batch *batch) {
    const pg_adjacency *list = &pg.graph.lists[pg_relax.problem->along];
    pg_slot *senders = state.senders;
    int count = 0;
    for (int i = 0; i < batch->count; i++) {
        pg_slot slot = batch->entries[i].slot;
        __builtin_prefetch(&list->start[slot]);
        __builtin_prefetch(value_at(slot));
        senders[count] = slot;
        count += state.waiting[slot];
        state.waiting[slot] = false;
    }
    for (int i = 0; i < count; i++) {
        __builtin_prefetch(&list->slot[list->start[senders[i]]]);
    }
    /* A search has to know the sender of each improvement. */
    int stride = state.trails != NULL ? 1 : count;
    for (int i = 0; i < count && !search_is_over(); i += stride) {
        expand(senders + i, stride);
    }
}

/* Returns the best bucket that is left. */
static uint64_t work(void) {
    for (;;) {
        uint64_t seeded = pg_queue_best(state.seeds, PG_NO_BUCKET);
        uint64_t best = pg_queue_best(state.queue, seeded);
        if (!pg_pace_allows(&state.pace, best) || search_is_over()) {
            return best;
        }
        run_batch(pg_queue_take(best == seeded ? state.seeds : state.queue));
    }
}

static void store(void) {
    move_values(true);
}

static pg_relax_status conclude(const pg_tally *all) {
    if (state.trails == NULL) {
        store();
        return PG_RELAX_DONE;
    }
    if (all->sums[CYCLES] > 0) {
        pg_fail((pg_site){pg_relax.loop->line, PG_NO_VERTEX}, PG_FAULT_UNSETTLED, 0);
        pg_check_faults();
    }
    return PG_RELAX_DECLINED;
}

static pg_relax_status step(bool first) {
    pg_tally all = first ? (pg_tally){0} : pg_tally_receive();
    if (all.least == PG_NO_BUCKET || all.sums[CYCLES] + all.sums[DOUBTS] > 0) {
        return conclude(&all);
    }
    state.tally = (pg_tally){.least = PG_NO_BUCKET};
    for (int rank = 0; !first && rank < pg.ranks; rank++) {
        deliver(rank);
    }
    pg_count_plan(PG_PLAN_BUCKETS);
    pg_pace_begin(&state.pace, all.least);
    pg_relax_open_offers(state.letters);
    uint64_t left = work();
    state.tally.least = left < state.tally.least ? left : state.tally.least;
    pg_tally_post(state.tally);
    return PG_RELAX_MORE;
}

const pg_relax_kernel pg_buckets_kernel = {start, step, stop, store};
const pg_relax_kernel pg_cycles_kernel = {start_search, step, stop, NULL};
