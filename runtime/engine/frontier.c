#include "engine/frontier.h"

#include "engine/engine.h"

/* Past one vertex in this many, a work list costs more than it saves. */
enum { DENSE_SHARE = 8, SMALL_LOG = 1 << 15 };

static bool is_forced(void) {
    return pg.settings.forced_plan > PG_PLAN_BULK;
}

/* A long list is read back from the marks, in the order of the columns. */
static void collect_in_order(pg_frontier *frontier, size_t words) {
    pg_slot *next = frontier->items;
    for (size_t word = 0; word < words; word++) {
        for (uint64_t bits = frontier->marks[word]; bits != 0; bits &= bits - 1) {
            *next++ = (pg_slot)(word * 64) + __builtin_ctzll(bits);
        }
        frontier->marks[word] = 0;
    }
}

pg_slots pg_frontier_take(pg_frontier *frontier) {
    size_t own = (size_t)pg.graph.own;
    size_t words = own / 64 + 1;
    if (frontier->items == NULL) {
        frontier->items = pg_engine_array(own, sizeof(pg_slot));
        frontier->taken = pg_engine_array(own, sizeof(pg_slot));
        frontier->marks = pg_engine_array(words, sizeof(uint64_t));
    }
    if (frontier->sparse && (size_t)frontier->count > words / 8) {
        collect_in_order(frontier, words);
    } else {
        for (pg_slot i = 0; i < frontier->count; i++) {
            frontier->marks[frontier->items[i] >> 6] = 0;
        }
    }
    pg_slot *items = frontier->items;
    pg_slots held = {items, frontier->count};
    bool listed = frontier->sparse && pg.settings.forced_plan != PG_PLAN_BULK;
    *frontier = (pg_frontier){true, 0, frontier->taken, items, frontier->marks};
    return listed ? held : (pg_slots){NULL, pg.graph.own};
}

size_t pg_changes_capacity(size_t slots, bool whole) {
    return (whole || is_forced() || slots < SMALL_LOG ? slots : slots / DENSE_SHARE) + 1;
}

pg_changes pg_changes_open(pg_changes *store, size_t value_size) {
    if (store->slots == NULL) {
        size_t capacity = pg_changes_capacity((size_t)pg.graph.own, value_size > 0);
        store->slots = pg_engine_array(capacity, sizeof(pg_slot));
        store->values = value_size > 0 ? pg_engine_array(capacity, value_size) : NULL;
        store->capacity = capacity;
    }
    return *store;
}

void pg_frontier_add_changes(pg_frontier *frontier, pg_changes changes) {
    if (changes.count >= pg_changes_capacity((size_t)pg.graph.own, false)) {
        pg_frontier_fill(frontier);
    }
    for (size_t i = 0; frontier->sparse && i < changes.count; i++) {
        pg_frontier_add(frontier, changes.slots[i]);
    }
}
