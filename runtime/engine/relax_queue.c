/* A list is a chain of batches from one pool, so the queue's memory follows what waits in it. */
#include "engine/relax_queue.h"

#include "core/memory.h"

#include <stdlib.h>

enum {
    LEAST_BUDGET = 2048, /* about what an exchange costs */
    LEAST_QUANTUM = 65536,
    QUANTA = 64,    /* in a pass over a large graph */
    LATE_COST = 24, /* the work that one late offer is taken to spoil */
};

pg_queue *pg_queue_create(int shift) {
    pg_queue *queue = pg_alloc(1, sizeof *queue);
    queue->shift = shift;
    return queue;
}

void pg_queue_free(pg_queue *queue) {
    if (queue != NULL) {
        pg_arena_free(&queue->batches);
        free(queue);
    }
}

void pg_queue_extend(pg_queue *queue, uint32_t index) {
    pg_queue_list *list = &queue->lists[index];
    /* The first spare is the batch that was taken last, which its reader may still hold. */
    pg_batch *batch = queue->spare != NULL ? queue->spare->next : NULL;
    if (batch != NULL) {
        queue->spare->next = batch->next;
    } else {
        batch = pg_arena_take(&queue->batches, sizeof *batch);
    }
    batch->next = NULL;
    batch->count = PG_BATCH;
    *(list->first == NULL ? &list->first : &list->last->next) = batch;
    *list = (pg_queue_list){batch->entries, batch->entries + PG_BATCH, list->first, batch};
    queue->occupied[index / 64] |= (uint64_t)1 << index % 64;
}

static const pg_batch *take_from(pg_queue *queue, uint32_t index) {
    pg_queue_list *list = &queue->lists[index];
    pg_batch *batch = list->first;
    list->first = batch->next;
    if (batch == list->last) {
        batch->count = (int)(list->at - batch->entries);
        *list = (pg_queue_list){0};
        queue->occupied[index / 64] &= ~((uint64_t)1 << index % 64);
    }
    queue->count -= (size_t)batch->count;
    batch->next = queue->spare;
    queue->spare = batch;
    return batch;
}

const pg_batch *pg_queue_take(pg_queue *queue) {
    return take_from(queue, queue->cursor & 255);
}

static uint32_t first_list(const pg_queue *queue) {
    uint32_t word = 0;
    while (word < PG_QUEUE_LISTS / 64 && queue->occupied[word] == 0) {
        word++;
    }
    return word < PG_QUEUE_LISTS / 64 ? word * 64 + (uint32_t)__builtin_ctzll(queue->occupied[word])
                                      : PG_QUEUE_LISTS;
}

/* Lists the entries anew after the cursor has moved. None belongs in the same list again. */
static void relist(pg_queue *queue, uint32_t index, uint32_t floor) {
    while (queue->lists[index].first != NULL) {
        const pg_batch *batch = take_from(queue, index);
        for (int i = 0; i < batch->count; i++) {
            pg_entry entry = batch->entries[i];
            entry.key = entry.key > floor ? entry.key : floor;
            pg_queue_push(queue, entry);
        }
    }
}

uint64_t pg_queue_best(pg_queue *queue, uint64_t limit) {
    while (queue->count > 0) {
        uint32_t index = first_list(queue), bits = index / 256 * 8;
        uint32_t least = ((queue->cursor >> bits & ~255U) | index % 256) << bits;
        if (least >= limit) {
            break;
        }
        queue->cursor = least;
        if (bits == 0) {
            return queue->cursor;
        }
        relist(queue, index, 0);
    }
    return limit;
}

void pg_queue_rewind(pg_queue *queue, uint64_t bucket) {
    uint32_t was = queue->cursor;
    if (bucket >= was) {
        return;
    }
    queue->cursor = (uint32_t)bucket;
    uint32_t stale = (uint32_t)(31 - __builtin_clz(was ^ queue->cursor)) / 8 * 256;
    for (uint32_t index = first_list(queue); index < stale; index = first_list(queue)) {
        relist(queue, index, was << queue->shift);
    }
}

pg_pace pg_pace_create(void) {
    uint64_t share = pg.graph.edges * 2 / (uint64_t)pg.ranks / QUANTA;
    uint64_t most = share > LEAST_QUANTUM ? share : LEAST_QUANTUM;
    return (pg_pace){.most = most, .budget = most};
}

static uint64_t work_so_far(void) {
    return pg.counters.active + pg.counters.edge_visits;
}

void pg_pace_begin(pg_pace *pace, uint64_t least) {
    if (pace->late * LATE_COST > pace->work && pace->work > LEAST_BUDGET) {
        pace->budget = pace->budget / 2 > LEAST_BUDGET ? pace->budget / 2 : LEAST_BUDGET;
    } else if (pace->work >= pace->budget) {
        pace->budget = pace->budget * 2 < pace->most ? pace->budget * 2 : pace->most;
    }
    pace->least = least;
    pace->work = pace->late = 0;
    pace->began = work_so_far();
}

bool pg_pace_allows(pg_pace *pace, uint64_t bucket) {
    pace->work = work_so_far() - pace->began;
    if (bucket == PG_NO_BUCKET ||
        pace->work >= (bucket <= pace->least ? pace->most : pace->budget)) {
        return false;
    }
    pace->reached = bucket;
    return true;
}
