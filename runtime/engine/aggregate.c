/* Where few vertices change, the fold is kept as a tree of partial results, and only the paths
 * above those vertices are done again. That serves every reducer, and a float sum cannot drift. */
#include "engine/aggregate.h"

#include "engine/engine.h"
#include "engine/mail.h"
#include "engine/sort.h"

enum { FAN = 32 };

static size_t blocks_of(size_t count) {
    return count / FAN + 1;
}

static size_t block_end(size_t block, size_t count) {
    return (block + 1) * FAN < count ? (block + 1) * FAN : count;
}

/* Computes one cell of a level from the `count` things below it: cells, or with NULL vertices. */
static void refold(pg_aggregate *aggregate, char *level, size_t block, const char *below,
                   size_t count) {
    char *cell = level + block * aggregate->size;
    if (below == NULL) {
        aggregate->fold(cell, (pg_slot)(block * FAN), (pg_slot)block_end(block, count));
        return;
    }
    aggregate->fold(cell, 0, 0);
    for (size_t i = block * FAN; i < block_end(block, count); i++) {
        aggregate->merge(cell, below + i * aggregate->size);
    }
}

/* Turns ascending indices into those of their blocks, each once. */
static size_t to_blocks(uint64_t *indices, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t block = indices[i] / FAN;
        if (kept == 0 || indices[kept - 1] != block) {
            indices[kept++] = block;
        }
    }
    return kept;
}

/* Returns the root. */
static const char *update_tree(pg_aggregate *aggregate, pg_slots dirty) {
    size_t count = (size_t)pg.graph.own;
    if (aggregate->tree == NULL) {
        aggregate->tree = pg_engine_array(2 * blocks_of(count) + FAN, aggregate->size);
    }
    size_t stale = (size_t)dirty.count;
    uint64_t *indices = pg_arena_take(&pg.scratch, stale * sizeof *indices);
    for (size_t i = 0; i < stale; i++) {
        indices[i] = (uint64_t)dirty.items[i];
    }
    pg_sort_words(indices, stale);
    const char *below = NULL;
    char *level = aggregate->tree;
    do {
        stale = to_blocks(indices, stale);
        size_t todo = aggregate->tree_current ? stale : blocks_of(count);
        for (size_t i = 0; i < todo; i++) {
            refold(aggregate, level, aggregate->tree_current ? indices[i] : i, below, count);
        }
        count = blocks_of(count);
        below = level;
        level += count * aggregate->size;
    } while (count > 1);
    return below;
}

static const void *fold_own(pg_aggregate *aggregate) {
    pg_slots dirty = aggregate->watched ? pg_frontier_take(&aggregate->dirty) : (pg_slots){NULL, 0};
    bool few = dirty.count <= pg.graph.own / FAN || pg.settings.forced_plan != PG_PLAN_NONE;
    if (dirty.items != NULL && few) {
        const void *root = update_tree(aggregate, dirty);
        aggregate->tree_current = !pg_failed();
        return root;
    }
    void *cell = pg_arena_take(&pg.scratch, aggregate->size);
    aggregate->fold(cell, 0, pg.graph.own);
    aggregate->tree_current = false;
    return cell;
}

static void take_fault(pg_buffer *message) {
    pg_fault fault = pg_fault_take();
    pg_fault_message(&fault, message);
    pg_buffer_text(message);
}

void pg_aggregate_send(pg_aggregate *aggregate) {
    pg_arena mark = pg.scratch;
    pg_arena_free(&aggregate->heap);
    const void *cell = fold_own(aggregate);
    aggregate->failure.size = 0;
    if (pg_failed()) {
        take_fault(&aggregate->failure);
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_value_pack(aggregate->type, cell, pg_mail_to(rank, aggregate->channel));
        if (aggregate->failure.size > 0) {
            pg_buffer_put(pg_mail_to(rank, aggregate->channel + 1), aggregate->failure.data,
                          aggregate->failure.size);
        }
    }
    pg_arena_rewind(&pg.scratch, &mark);
}

void pg_aggregate_receive(pg_aggregate *aggregate, void *total) {
    pg_arena mark = pg.scratch;
    void *cell = pg_arena_zeroed(&pg.scratch, 1, aggregate->size);
    aggregate->fold(total, 0, 0);
    aggregate->failure.size = 0;
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor in = pg_mail_from(rank, aggregate->channel);
        pg_value_unpack(aggregate->type, cell, &in, &pg.scratch);
        aggregate->merge(total, cell);
        in = pg_mail_from(rank, aggregate->channel + 1);
        if (in.left > 0 && aggregate->failure.size == 0) {
            pg_buffer_put(&aggregate->failure, in.at, in.left);
            pg_buffer_text(&aggregate->failure);
        }
    }
    pg_arena_rewind(&pg.scratch, &mark);
}

bool pg_aggregate_settle(pg_aggregate *aggregate) {
    if (pg_failed() && aggregate->failure.size == 0) {
        take_fault(&aggregate->failure);
    }
    pg_fault_take();
    return aggregate->failure.size > 0;
}

void pg_aggregate_free(pg_aggregate *aggregate) {
    pg_arena_free(&aggregate->heap);
    pg_buffer_free(&aggregate->failure);
}
