#include "engine/frontier.h"

#include "engine/engine.h"

enum { LISTED_SHARE = 16, ALWAYS_LISTED = 256 };

size_t pg_worth_listing(size_t slots) {
    size_t few = slots / LISTED_SHARE + ALWAYS_LISTED;
    return few < slots && pg.settings.forced_plan <= PG_PLAN_BULK ? few : slots;
}

pg_slots pg_block_running(pg_block block, const bool *stopped, pg_slot room[PG_BLOCK]) {
    pg_slot count = 0;
    pg_slot slot = block.from;
    for (; block.to - slot >= 8; slot += 8) {
        uint64_t flags;
        memcpy(&flags, stopped + slot, sizeof flags);
        if (flags == UINT64_C(0x0101010101010101)) {
            continue;
        }
#pragma GCC unroll 8
        for (pg_slot lane = 0; lane < 8; lane++) {
            room[count] = slot + lane;
            count += !stopped[slot + lane];
        }
    }
    for (; slot < block.to; slot++) {
        room[count] = slot;
        count += !stopped[slot];
    }
    return (pg_slots){room, count};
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
        /* A list of changes wakes several readers each. */
        size_t most = 4 * pg_worth_listing(own);
        frontier->most = (pg_slot)(most <= own ? most : own + 1);
        frontier->items = pg_engine_room((size_t)frontier->most, sizeof(pg_slot));
        frontier->taken = pg_engine_room((size_t)frontier->most, sizeof(pg_slot));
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
    *frontier = (pg_frontier){true, 0, frontier->most, frontier->taken, items, frontier->marks};
    return listed ? held : (pg_slots){NULL, pg.graph.own};
}
