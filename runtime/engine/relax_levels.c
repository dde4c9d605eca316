/* A level is found from whichever side is cheaper (Beamer's direction-optimizing search). A push
 * marks the frontier's neighbours, and tells their owners. A pull lets each unreached vertex look
 * for a reached neighbour, and stop at the first; owners tell their mirrors who is reached. */
#include "engine/relax_levels.h"

#include "engine/edges.h"

enum {
    ROW_COST = 8, /* of beginning a vertex's row, in edges */
    GROUP_WORDS = 16,
    LOOKAHEAD = 12,
};

/* The sums of a tally. */
enum { FRONT_VERTICES, FRONT_EDGES, OPEN_VERTICES, OPEN_EDGES };

typedef enum { AWAIT_TALLIES, AWAIT_MARKS, AWAIT_MIRRORS } Stage;

static struct {
    uint32_t *hops;
    uint32_t level; /* of the frontier */
    uint64_t least_edges;
    uint64_t *reached, *front, *next;
    int words; /* of own slots */
    pg_tally tally;
    Stage stage;
    bool published; /* `reached` comes with the tallies */
    bool advanced;
} search;

static const pg_adjacency *forward(void) {
    return &pg.graph.lists[pg_relax.problem->along];
}

static const pg_adjacency *backward(void) {
    return &pg.graph.lists[pg_reverse(pg_relax.problem->along)];
}

static uint64_t own_mask(int word) {
    int64_t left = pg.graph.own - (int64_t)word * 64;
    return left < 64 ? ((uint64_t)1 << left) - 1 : ~(uint64_t)0;
}

/* Lists the own slots of a group of words, after flipping their bits by `flip`. The list is padded
 * for looking ahead. */
static int list_group(const uint64_t *bits, uint64_t flip, int first, pg_slot *slots) {
    int count = 0;
    for (int word = first; word < first + GROUP_WORDS && word < search.words; word++) {
        for (uint64_t left = (bits[word] ^ flip) & own_mask(word); left != 0; left &= left - 1) {
            slots[count++] = word * 64 + __builtin_ctzll(left);
        }
    }
    for (int i = 0; i < LOOKAHEAD; i++) {
        slots[count + i] = first * 64;
    }
    return count;
}

/* Makes the newly marked vertices the frontier. */
static void settle(void) {
    const uint32_t *start = forward()->start;
    uint32_t *hops = search.hops;
    const uint32_t level = search.level;
    uint64_t vertices = 0, edges = 0;
    for (int word = 0; word < search.words; word++) {
        uint64_t fresh = search.next[word] & ~search.reached[word] & own_mask(word);
        search.front[word] = fresh;
        search.reached[word] |= fresh;
        for (; fresh != 0; fresh &= fresh - 1) {
            pg_slot slot = word * 64 + __builtin_ctzll(fresh);
            hops[slot] = level;
            edges += start[slot + 1] - start[slot];
            vertices++;
        }
    }
    uint64_t *sums = search.tally.sums;
    sums[FRONT_VERTICES] = vertices;
    sums[FRONT_EDGES] = edges;
    sums[OPEN_VERTICES] -= vertices;
    sums[OPEN_EDGES] -= edges;
    pg_tally_post(search.tally);
    search.stage = AWAIT_TALLIES;
}

static void forget_beyond(uint32_t level, pg_slot from, pg_slot to) {
    for (pg_slot slot = from; slot < to; slot++) {
        if (search.hops[slot] != PG_UNREACHED && search.hops[slot] > level) {
            search.hops[slot] = PG_UNREACHED;
        }
    }
}

void pg_levels_start(uint32_t *hops, uint32_t level, uint64_t least_edges) {
    const uint32_t *start = forward()->start;
    memset(&search, 0, sizeof search);
    search.hops = hops;
    search.level = level;
    search.least_edges = least_edges;
    search.reached = pg_slot_bits();
    search.front = pg_slot_bits();
    search.next = pg_slot_bits();
    search.words = (int)(((int64_t)pg.graph.own + 63) / 64);
    uint64_t *sums = search.tally.sums;
    sums[OPEN_VERTICES] = (uint64_t)pg.graph.own;
    sums[OPEN_EDGES] = start[pg.graph.own];
    forget_beyond(level, pg.graph.low, 0);
    forget_beyond(level, pg.graph.own, pg.graph.high);
    for (pg_slot slot = 0; slot < pg.graph.own; slot++) {
        if (hops[slot] == PG_UNREACHED) {
            continue;
        }
        if (hops[slot] > level) {
            hops[slot] = PG_UNREACHED;
        } else if (hops[slot] == level) {
            pg_set_slot_bit(search.next, slot);
        } else {
            pg_set_slot_bit(search.reached, slot);
            sums[OPEN_VERTICES]--;
            sums[OPEN_EDGES] -= start[slot + 1] - start[slot];
        }
    }
    settle();
}

static void push(void) {
    const pg_adjacency list = *forward();
    uint64_t *next = search.next;
    pg_slot senders[GROUP_WORDS * 64 + LOOKAHEAD];
    for (int first = 0; first < search.words; first += GROUP_WORDS) {
        int count = list_group(search.front, 0, first, senders);
        for (int i = 0; i < count; i++) {
            __builtin_prefetch(&list.slot[list.start[senders[i + LOOKAHEAD]]]);
            const uint32_t end = list.start[senders[i] + 1];
            for (uint32_t edge = list.start[senders[i]]; edge < end; edge++) {
                pg_set_slot_bit(next, list.slot[edge]);
            }
        }
    }
    pg.counters.active += search.tally.sums[FRONT_VERTICES];
    pg.counters.edge_visits += search.tally.sums[FRONT_EDGES];
    pg_count_plan(PG_PLAN_PUSH);
    pg_bits_report(next, search.reached);
    search.stage = AWAIT_MARKS;
    search.published = false;
}

/* A reached neighbour of an unreached vertex can only be in the frontier. */
static void pull(void) {
    const pg_adjacency list = *backward();
    const uint64_t *reached = search.reached;
    pg_slot seekers[GROUP_WORDS * 64 + LOOKAHEAD];
    uint64_t visits = 0;
    for (int first = 0; first < search.words; first += GROUP_WORDS) {
        int count = list_group(reached, ~(uint64_t)0, first, seekers);
        for (int i = 0; i < count; i++) {
            __builtin_prefetch(&list.slot[list.start[seekers[i + LOOKAHEAD]]]);
            const uint32_t end = list.start[seekers[i] + 1];
            for (uint32_t edge = list.start[seekers[i]]; edge < end; edge++) {
                visits++;
                if (pg_slot_bit(reached, list.slot[edge])) {
                    pg_set_slot_bit(search.next, seekers[i]);
                    break;
                }
            }
        }
    }
    pg.counters.active += search.tally.sums[OPEN_VERTICES];
    pg.counters.edge_visits += visits;
    pg_count_plan(PG_PLAN_PULL);
    search.level++;
    settle();
    pg_bits_publish(search.reached);
    search.published = true;
}

/* A seeker looks until it meets one of the frontier's edges, or has none left. */
static bool pull_is_cheaper(const uint64_t *sums) {
    double front = (double)sums[FRONT_EDGES], open = (double)sums[OPEN_EDGES];
    double looks = (double)sums[OPEN_VERTICES] * (front + open) / (front + 1);
    double pulling = (double)sums[OPEN_VERTICES] * ROW_COST + (looks < open ? looks : open);
    return backward()->slot != NULL && pulling < (double)sums[FRONT_VERTICES] * ROW_COST + front;
}

static void hand_back(pg_queue *queue) {
    pg_slot slots[GROUP_WORDS * 64 + LOOKAHEAD];
    for (int first = 0; first < search.words; first += GROUP_WORDS) {
        int count = list_group(search.front, 0, first, slots);
        for (int i = 0; i < count; i++) {
            pg_queue_push(queue, (pg_entry){slots[i], search.level});
        }
    }
    pg_slot_bits_free(search.reached);
    pg_slot_bits_free(search.front);
    pg_slot_bits_free(search.next);
}

bool pg_levels_step(pg_queue *queue) {
    if (search.stage == AWAIT_MARKS) {
        pg_bits_collect(search.next);
        pg_count_plan(PG_PLAN_PUSH);
        search.level++;
        settle();
        return true;
    }
    if (search.stage == AWAIT_TALLIES) {
        pg_tally all = pg_tally_receive();
        if (search.advanced && all.sums[FRONT_EDGES] < search.least_edges) {
            hand_back(queue);
            return false;
        }
        search.advanced = true;
        if (!pull_is_cheaper(all.sums)) {
            push();
            return true;
        }
        if (!search.published) {
            pg_bits_publish(search.reached);
            pg_count_plan(PG_PLAN_PULL);
            search.stage = AWAIT_MIRRORS;
            return true;
        }
    }
    pg_bits_learn(search.reached);
    pull();
    return true;
}
