/* Distances as 32-bit keys, where all addends are equal or are weights of one byte. Nothing is left
 * of the program's term but an addition, so one compiled kernel serves every such program.
 *
 * On a sparse graph the time goes to cache misses and mispredicted branches. A batch therefore
 * passes through short loops without branches, each of which prefetches for the next: find the
 * rows, spread them into a flat list of offers, and sift out those that gain. */
#include "core/memory.h"
#include "engine/relax_kernels.h"
#include "engine/relax_levels.h"

#include <stdlib.h>

enum {
    LANES = 8,
    LONG_ROW = 2 * LANES, /* longer ones are sifted where they lie */
    MOST_OFFERS = PG_BATCH * LONG_ROW,
    LOOKAHEAD = 32,
    WIDE_SHARE = 128, /* a level with this part of the graph is worth a pass over bitmaps */
};

/* The last key whose offers fit. */
static const uint32_t LAST_KEY = UINT32_MAX - UINT8_MAX - 1;

/* The sums of a tally. */
enum { WAITING_EDGES, OVERFLOWS };

typedef uint32_t Keys __attribute__((vector_size(4 * LANES)));
typedef uint8_t Weights __attribute__((vector_size(LANES)));

typedef struct {
    pg_entry senders[PG_BATCH];
    pg_slot slots[MOST_OFFERS + LOOKAHEAD];
    uint32_t keys[MOST_OFFERS + LANES];
    pg_entry gains[MOST_OFFERS];
} Scratch;

static struct {
    uint32_t *keys;    /* by slot */
    double base, unit; /* a key stands for the cost base + key * unit */
    bool by_hops;      /* every edge adds 1 */
    bool in_levels;    /* relax_levels.c is at work */
    uint64_t wide;     /* the edges of a level that is left to it */
    pg_adjacency list;
    pg_queue *queue;
    pg_pace pace;
    pg_tally tally;
    pg_buffer **letters;
    Scratch *scratch;
} state;

static bool counts_hops(const pg_survey *survey) {
    const pg_cost_range *addends = &survey->roles[PG_RELAX_ADDEND];
    const pg_cost_range *levels = &survey->roles[PG_RELAX_LEVEL];
    return pg_relax.problem->type->kind == PG_BOOL ||
           (addends->least == addends->greatest && levels->least == levels->greatest);
}

bool pg_narrow_suits(const pg_survey *survey) {
    const pg_relax_problem *problem = pg_relax.problem;
    const pg_cost_range *addends = &survey->roles[PG_RELAX_ADDEND];
    const pg_cost_range *levels = &survey->roles[PG_RELAX_LEVEL];
    if (problem->shape != PG_RELAX_SUM) {
        return problem->shape == PG_RELAX_COPY && problem->type->kind == PG_BOOL;
    }
    /* A sum's addends differ only if they are the weights. */
    bool bytes = addends->least < addends->greatest &&
                 pg.graph.lists[problem->along].form == PG_WEIGHTS_U8 &&
                 levels->greatest - levels->least <= LAST_KEY;
    return !levels->has_best && pg_survey_is_exact(survey) && (bytes || counts_hops(survey));
}

static int choose_shift(const pg_survey *survey) {
    int shift = 0;
    while (!state.by_hops && (2 << shift) <= pg_survey_width(survey)) {
        shift++;
    }
    return shift;
}

static void start(const pg_survey *survey) {
    const pg_relax_problem *problem = pg_relax.problem;
    const double least = survey->roles[PG_RELAX_LEVEL].least;
    state.by_hops = counts_hops(survey);
    state.base = pg_float_finite(least) ? least : 0;
    state.unit = state.by_hops ? survey->roles[PG_RELAX_ADDEND].least : 1;
    state.list = pg.graph.lists[problem->along];
    state.queue = pg_queue_create(choose_shift(survey));
    state.pace = pg_pace_create();
    state.letters = pg_alloc((size_t)pg.ranks, sizeof *state.letters);
    state.scratch = pg_alloc(1, sizeof *state.scratch);
    uint64_t size = (uint64_t)survey->edges + (uint64_t)pg.graph.vertices;
    state.wide = size / WIDE_SHARE > state.pace.most ? size / WIDE_SHARE : state.pace.most;
    state.keys = pg_by_slot(sizeof *state.keys);
    memset(state.keys + pg.graph.low, 0xff,
           (size_t)((int64_t)pg.graph.high - pg.graph.low) * sizeof *state.keys);
    const char *values = problem->columns[0]->data;
    for (pg_slot slot = survey->from; slot < survey->to; slot++) {
        double cost =
            pg_cost_of(problem->type->kind, problem->sense, values + slot * problem->type->size);
        if (cost < PG_FLOAT_INF) {
            state.keys[slot] = state.by_hops ? 0 : (uint32_t)(cost - state.base);
            pg_queue_push(state.queue, (pg_entry){slot, state.keys[slot]});
        }
    }
}

static void stop(void) {
    pg_by_slot_free(state.keys, sizeof *state.keys);
    pg_queue_free(state.queue);
    free(state.letters);
    free(state.scratch);
    memset(&state, 0, sizeof state);
}

static void send(pg_entry offer) {
    int rank = pg_mirror_home(offer.slot);
    uint64_t bucket = offer.key >> state.queue->shift;
    offer.slot -= pg.graph.slot_bounds[rank];
    pg_buffer_put(state.letters[rank], &offer, sizeof offer);
    state.tally.least = bucket < state.tally.least ? bucket : state.tally.least;
    pg.counters.messages++;
}

/* Sifting saw the keys from before the batch, so each gain is checked once more. */
static void accept(int count) {
    const pg_entry *gains = state.scratch->gains;
    const uint32_t own = (uint32_t)pg.graph.own;
    uint32_t *keys = state.keys;
    pg_queue *queue = state.queue;
    for (int i = 0; i < count; i++) {
        pg_entry gain = gains[i];
        if (gain.key < keys[gain.slot]) {
            keys[gain.slot] = gain.key;
            if ((uint32_t)gain.slot < own) {
                pg_queue_push(queue, gain);
            } else {
                send(gain);
            }
        }
    }
}

static int sift(int count) {
    Scratch *scratch = state.scratch;
    const uint32_t *keys = state.keys;
    int gains = 0;
    for (int i = 0; i < count; i++) {
        __builtin_prefetch(&keys[scratch->slots[i + LOOKAHEAD]]);
        pg_entry offer = {scratch->slots[i], scratch->keys[i]};
        scratch->gains[gains] = offer;
        gains += offer.key < keys[offer.slot];
    }
    return gains;
}

PG_INLINE void run_long_row(bool by_hops, size_t edge, size_t end, uint32_t key) {
    const pg_slot *slots = state.list.slot;
    const uint8_t *weights = state.list.weights;
    const uint32_t *keys = state.keys;
    pg_entry *gains = state.scratch->gains;
    while (edge < end) {
        size_t stop = end - edge < MOST_OFFERS ? end : edge + MOST_OFFERS;
        int count = 0;
        for (; edge < stop; edge++) {
            pg_entry offer = {slots[edge], key + (by_hops ? 1 : weights[edge])};
            gains[count] = offer;
            count += offer.key < keys[offer.slot];
        }
        accept(count);
    }
}

/* Writes LANES offers, of which the caller keeps those that belong to the row. */
PG_INLINE void spread(bool by_hops, size_t edge, uint32_t key, int at) {
    Weights weights = {1, 1, 1, 1, 1, 1, 1, 1};
    if (!by_hops) {
        memcpy(&weights, (const uint8_t *)state.list.weights + edge, sizeof weights);
    }
    Keys keys = __builtin_convertvector(weights, Keys) + key;
    memcpy(&state.scratch->slots[at], &state.list.slot[edge], LANES * sizeof(pg_slot));
    memcpy(&state.scratch->keys[at], &keys, sizeof keys);
}

PG_INLINE void run_batch(bool by_hops, const pg_batch *batch) {
    const pg_adjacency list = state.list;
    const uint32_t *keys = state.keys;
    pg_entry *senders = state.scratch->senders;
    int count = 0, offers = 0;
    for (int i = 0; i < batch->count; i++) {
        pg_entry entry = batch->entries[i];
        __builtin_prefetch(&list.start[entry.slot]);
        senders[count] = entry;
        count += keys[entry.slot] == entry.key;
    }
    for (int i = 0; i < count; i++) {
        size_t edge = list.start[senders[i].slot];
        __builtin_prefetch(&list.slot[edge]);
        if (!by_hops) {
            __builtin_prefetch((const uint8_t *)list.weights + edge);
        }
    }
    uint64_t visits = 0;
    for (int i = 0; i < count; i++) {
        size_t edge = list.start[senders[i].slot], end = list.start[senders[i].slot + 1];
        visits += end - edge;
        if (end - edge > LONG_ROW) {
            run_long_row(by_hops, edge, end, senders[i].key);
            continue;
        }
        spread(by_hops, edge, senders[i].key, offers);
        if (end - edge > LANES) {
            spread(by_hops, edge + LANES, senders[i].key, offers + LANES);
        }
        offers += (int)(end - edge);
    }
    accept(sift(offers));
    pg.counters.active += (uint64_t)count;
    pg.counters.edge_visits += visits;
}

static void deliver(int rank) {
    pg_cursor letter = pg_relax_from(rank, PG_RELAX_OFFERS);
    Scratch *scratch = state.scratch;
    while (letter.left > 0) {
        size_t left = letter.left / sizeof(pg_entry);
        int count = left < MOST_OFFERS ? (int)left : MOST_OFFERS;
        const pg_entry *offers = pg_cursor_take(&letter, (size_t)count * sizeof *offers);
        const pg_slot *exports = pg_exports_to(rank);
        for (int i = 0; i < count; i++) {
            scratch->slots[i] = exports[offers[i].slot];
            scratch->keys[i] = offers[i].key;
        }
        int gains = sift(count);
        uint64_t least = PG_NO_BUCKET;
        for (int i = 0; i < gains; i++) {
            uint64_t bucket = scratch->gains[i].key >> state.queue->shift;
            state.pace.late += bucket < state.pace.reached;
            least = bucket < least ? bucket : least;
        }
        pg_queue_rewind(state.queue, least);
        accept(gains);
    }
}

static void work(uint64_t least) {
    const pg_counters before = pg.counters;
    pg_count_plan(state.by_hops ? PG_PLAN_PUSH : PG_PLAN_BUCKETS);
    pg_pace_begin(&state.pace, least);
    pg_relax_open_offers(state.letters);
    state.tally = (pg_tally){.least = PG_NO_BUCKET};
    uint64_t best = pg_queue_best(state.queue, PG_NO_BUCKET);
    for (; pg_pace_allows(&state.pace, best); best = pg_queue_best(state.queue, PG_NO_BUCKET)) {
        if (best >= LAST_KEY >> state.queue->shift) {
            state.tally.sums[OVERFLOWS] = 1;
            break;
        }
        if (state.by_hops) {
            run_batch(true, pg_queue_take(state.queue));
        } else {
            run_batch(false, pg_queue_take(state.queue));
        }
    }
    state.tally.least = best < state.tally.least ? best : state.tally.least;
    /* Those that wait are taken to have as many edges as those that have just run. */
    uint64_t degree =
        (pg.counters.edge_visits - before.edge_visits) / (pg.counters.active - before.active + 1);
    state.tally.sums[WAITING_EDGES] =
        (state.queue->count + pg.counters.messages - before.messages) * (degree + 1);
    pg_tally_post(state.tally);
}

/* A vertex that was not reached began with the worst value. */
static void store(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    const uint32_t *keys = state.keys;
    const pg_slot own = pg.graph.own;
    const double base = state.base, unit = state.unit;
    void *values = problem->columns[0]->data;
    if (problem->type->kind == PG_BOOL) {
        const bool best = problem->sense > 0;
        for (pg_slot slot = 0; slot < own; slot++) {
            ((bool *)values)[slot] = (keys[slot] != PG_UNREACHED) == best;
        }
    } else if (problem->type->kind == PG_INT) {
        for (pg_slot slot = 0; slot < own; slot++) {
            ((pg_int *)values)[slot] =
                keys[slot] != PG_UNREACHED ? (pg_int)base + (pg_int)unit * keys[slot] : PG_INT_INF;
        }
    } else {
        for (pg_slot slot = 0; slot < own; slot++) {
            ((double *)values)[slot] =
                keys[slot] != PG_UNREACHED ? base + unit * keys[slot] : PG_FLOAT_INF;
        }
    }
}

static pg_relax_status step(bool first) {
    if (first || state.in_levels) {
        state.in_levels = !first && pg_levels_step(state.queue);
        if (!state.in_levels) {
            work(0);
        }
        return PG_RELAX_MORE;
    }
    pg_tally all = pg_tally_receive();
    if (all.sums[OVERFLOWS] > 0) {
        return PG_RELAX_DECLINED;
    }
    if (all.least == PG_NO_BUCKET) {
        store();
        return PG_RELAX_DONE;
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        deliver(rank);
    }
    state.in_levels = state.by_hops && all.sums[WAITING_EDGES] > state.wide;
    if (state.in_levels) {
        pg_queue_free(state.queue);
        state.queue = pg_queue_create(0);
        pg_count_plan(PG_PLAN_PUSH);
        pg_levels_start(state.keys, (uint32_t)all.least, state.wide / 2);
    } else {
        work(all.least);
    }
    return PG_RELAX_MORE;
}

const pg_relax_kernel pg_narrow_kernel = {start, step, stop, store};
