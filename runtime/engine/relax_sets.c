/* Union-find in two layers. First each vertex joins the tree of its lowest neighbour, which takes
 * one pass without a branch and leaves few trees. The other edges then join trees, in an array that
 * is small enough to stay in cache.
 *
 * A sparse graph follows each edge from its higher end. A dense one samples, as in Afforest
 * (Sutton, Ben-Nun and Barak): two edges of each vertex reveal the giant set, whose other edges
 * need no look. */
#include "engine/relax_sets.h"

#include "core/memory.h"

enum { DENSE_DEGREE = 8, LANES = 4, BLOCK = 1024, LOOKAHEAD = 32, VOTERS = 101 };

/* Edges, as the tree of one end and the slot of the other. */
typedef struct {
    uint32_t trees[BLOCK + LANES];
    pg_slot slots[BLOCK + LANES + LOOKAHEAD];
    int count;
} Links;

static const pg_adjacency *edges(void) {
    return &pg.graph.lists[pg_relax.problem->along];
}

PG_INLINE uint32_t find(uint32_t *joined, uint32_t tree) {
    while (joined[joined[tree]] != joined[tree]) {
        tree = joined[tree] = joined[joined[tree]];
    }
    return joined[tree];
}

PG_INLINE void join(uint32_t *joined, uint32_t a, uint32_t b) {
    a = find(joined, a);
    b = find(joined, b);
    joined[a < b ? b : a] = a < b ? a : b;
}

static void flatten(pg_sets *sets) {
    for (uint32_t tree = 0; tree < sets->trees; tree++) {
        sets->joined[tree] = sets->joined[sets->joined[tree]];
    }
}

static void plant_trees(pg_sets *sets) {
    const pg_adjacency list = *edges();
    const pg_slot own = pg.graph.own;
    uint32_t *tree = sets->tree = pg_by_slot(sizeof *tree), count = 0;
    for (pg_slot slot = pg.graph.low; slot < 0; slot++) {
        tree[slot] = count++;
    }
    for (pg_slot slot = 0; slot < own; slot++) {
        __builtin_prefetch(
            &list.slot[list.start[own - slot > LOOKAHEAD ? slot + LOOKAHEAD : slot]]);
        pg_slot lowest = list.slot[list.start[slot]];
        bool root = (list.start[slot] == list.start[slot + 1]) | (lowest >= slot);
        tree[slot] = count;
        tree[slot] = tree[lowest + ((slot - (int64_t)lowest) & -(int64_t)root)];
        count += root;
    }
    for (pg_slot slot = own; slot < pg.graph.high; slot++) {
        tree[slot] = count++;
    }
    sets->trees = count;
    sets->joined = pg_array(count, sizeof *sets->joined);
    for (uint32_t i = 0; i < count; i++) {
        sets->joined[i] = i;
    }
    pg.counters.active += (uint64_t)own;
    pg.counters.edge_visits += (uint64_t)own;
}

static void follow(pg_sets *sets, Links *links) {
    const uint32_t *tree = sets->tree;
    uint32_t *joined = sets->joined;
    uint32_t others[BLOCK + LANES];
    int apart = 0;
    for (int i = 0; i < links->count; i++) {
        __builtin_prefetch(&tree[links->slots[i + LOOKAHEAD]]);
        uint32_t a = links->trees[i], b = tree[links->slots[i]];
        __builtin_prefetch(&joined[b]);
        links->trees[apart] = a;
        others[apart] = b;
        apart += a != b;
    }
    for (int i = 0; i < apart; i++) {
        join(joined, links->trees[i], others[i]);
    }
    pg.counters.edge_visits += (uint64_t)links->count;
    links->count = 0;
}

/* Writes LANES links, and keeps the first `count`. */
PG_INLINE void add_links(pg_sets *sets, Links *links, uint32_t tree, const pg_slot *slots,
                         int count) {
    memcpy(&links->slots[links->count], slots, LANES * sizeof *slots);
    for (int lane = 0; lane < LANES; lane++) {
        links->trees[links->count + lane] = tree;
    }
    links->count += count;
    if (links->count >= BLOCK) {
        follow(sets, links);
    }
}

PG_INLINE int at_most(int count, int64_t limit) {
    return limit < count ? (limit > 0 ? (int)limit : 0) : count;
}

/* Rows ascend, so the lower ends come first. Counting a lane of the next row only adds an edge. */
static void follow_lower_edges(pg_sets *sets, Links *links) {
    const pg_adjacency list = *edges();
    for (pg_slot slot = 0, own = pg.graph.own; slot < own; slot++) {
        int64_t edge = (int64_t)list.start[slot] + 1, end = list.start[slot + 1];
        int count = 0;
        do {
            const pg_slot *ends = list.slot + edge;
            count =
                at_most((ends[0] < slot) + (ends[1] < slot) + (ends[2] < slot) + (ends[3] < slot),
                        end - edge);
            add_links(sets, links, sets->tree[slot], ends, count);
            edge += LANES;
        } while (count == LANES);
    }
    follow(sets, links);
}

static void follow_first_edges(pg_sets *sets, Links *links) {
    const pg_adjacency list = *edges();
    for (pg_slot slot = 0, own = pg.graph.own; slot < own; slot++) {
        __builtin_prefetch(
            &list.slot[list.start[own - slot > LOOKAHEAD ? slot + LOOKAHEAD : slot]]);
        add_links(sets, links, sets->tree[slot], list.slot + list.start[slot],
                  at_most(2, list.start[slot + 1] - list.start[slot]));
    }
    follow(sets, links);
}

/* All that the sample left out, of the vertices inside the giant or of those outside. */
static void follow_other_edges(pg_sets *sets, bool inside, int64_t from, int64_t to) {
    const pg_adjacency list = *edges();
    Links links = {0};
    for (pg_slot slot = (pg_slot)from; slot < to && slot < pg.graph.own; slot++) {
        if (pg_slot_bit(sets->in_giant, slot) != inside) {
            continue;
        }
        int64_t end = list.start[slot + 1];
        for (int64_t edge = (int64_t)list.start[slot] + 2; edge < end; edge += LANES) {
            add_links(sets, &links, sets->tree[slot], list.slot + edge, at_most(LANES, end - edge));
        }
    }
    follow(sets, &links);
}

static uint32_t elect_giant(const pg_sets *sets) {
    uint32_t votes[VOTERS], giant = 0;
    int most = 0;
    for (int voter = 0; pg.graph.own > 0 && voter < VOTERS; voter++) {
        votes[voter] = sets->joined[sets->tree[(int64_t)pg.graph.own * voter / VOTERS]];
        int same = 0;
        for (int earlier = 0; earlier <= voter; earlier++) {
            same += votes[earlier] == votes[voter];
        }
        giant = same > most ? votes[voter] : giant;
        most = same > most ? same : most;
    }
    return giant;
}

static void mark_giant(pg_sets *sets) {
    const uint32_t *tree = sets->tree, *joined = sets->joined, giant = sets->giant;
    for (int64_t first = 0, own = pg.graph.own; first < own; first += 64) {
        uint64_t word = 0;
        for (int64_t slot = own - first < 64 ? own : first + 64; slot-- > first;) {
            word = 2 * word + (joined[tree[slot]] == giant);
        }
        sets->in_giant[first / 64] = word;
    }
}

pg_sets pg_sets_begin(double mean_degree) {
    pg_sets sets = {.sampled = mean_degree >= DENSE_DEGREE, .in_giant = pg_slot_bits()};
    Links links = {0};
    plant_trees(&sets);
    if (sets.sampled) {
        follow_first_edges(&sets, &links);
    } else {
        follow_lower_edges(&sets, &links);
    }
    if (sets.sampled || pg.ranks > 1) {
        flatten(&sets);
        sets.giant = elect_giant(&sets);
        mark_giant(&sets);
        pg_bits_publish(sets.in_giant);
    }
    return sets;
}

/* The first mirror of a rank's giant, or the end of its mirrors. */
static pg_slot envoy_of(const pg_sets *sets, int rank) {
    pg_slot mirror = pg.graph.slot_bounds[rank];
    while (mirror < pg.graph.slot_bounds[rank + 1] && !pg_slot_bit(sets->in_giant, mirror)) {
        mirror++;
    }
    return mirror;
}

/* The mirrors of another rank's giant are one set, for which the first then stands alone. */
static void join_mirrors(pg_sets *sets, int rank) {
    pg_slot envoy = envoy_of(sets, rank), end = pg.graph.slot_bounds[rank + 1];
    for (int64_t mirror = (int64_t)envoy + 1; mirror < end; mirror++) {
        if (pg_slot_bit(sets->in_giant, (pg_slot)mirror)) {
            join(sets->joined, sets->tree[envoy], sets->tree[mirror]);
        }
    }
}

/* If so, an edge between two giants, which both its ends have passed over, joins nothing new. */
static bool meets_all_giants(pg_sets *sets) {
    for (int rank = 0; pg.graph.own > 0 && rank < pg.ranks; rank++) {
        pg_slot envoy = envoy_of(sets, rank);
        if (rank != pg.rank && envoy < pg.graph.slot_bounds[rank + 1] &&
            find(sets->joined, sets->tree[envoy]) != find(sets->joined, sets->giant)) {
            return false;
        }
    }
    return true;
}

void pg_sets_complete(pg_sets *sets) {
    if (pg.ranks > 1) {
        pg_bits_learn(sets->in_giant);
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        if (rank != pg.rank) {
            join_mirrors(sets, rank);
        }
    }
    if (sets->sampled) {
        follow_other_edges(sets, false, 0, pg.graph.own);
        for (int64_t done = 0; done < pg.graph.own && !meets_all_giants(sets); done += done + 1) {
            follow_other_edges(sets, true, done, 2 * done + 1);
        }
    }
    flatten(sets);
}

void pg_sets_free(pg_sets *sets) {
    pg_by_slot_free(sets->tree, sizeof *sets->tree);
    pg_array_free(sets->joined);
    pg_slot_bits_free(sets->in_giant);
}
