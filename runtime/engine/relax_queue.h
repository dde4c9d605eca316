/* Vertices that wait to make their offers, in buckets, and how much of that a superstep does. */
#ifndef PG_ENGINE_RELAX_QUEUE_H
#define PG_ENGINE_RELAX_QUEUE_H

#include "engine/relax_mail.h"

/* Its bucket is the key without the queue's `shift` lowest bits. */
typedef struct {
    pg_slot slot;
    uint32_t key;
} pg_entry;

enum { PG_BATCH = 254, PG_QUEUE_LISTS = 4 * 256 };

typedef struct pg_batch {
    struct pg_batch *next;
    int count;
    pg_entry entries[PG_BATCH];
} pg_batch;

typedef struct {
    pg_entry *at, *end; /* the room in `last` */
    pg_batch *first, *last;
} pg_queue_list;

/* A radix heap: an entry is listed under the highest byte in which its bucket differs from the
 * cursor's. Entries of one bucket leave in the order in which they came. */
typedef struct {
    uint32_t cursor; /* no entry's bucket is before this one */
    int shift;
    size_t count;
    pg_batch *spare;
    pg_arena batches;
    uint64_t occupied[PG_QUEUE_LISTS / 64];
    pg_queue_list lists[PG_QUEUE_LISTS];
} pg_queue;

/* The caller releases it with pg_queue_free, which accepts NULL. */
pg_queue *pg_queue_create(int shift);
void pg_queue_free(pg_queue *queue);

void pg_queue_extend(pg_queue *queue, uint32_t index);

/* An entry whose bucket has passed joins the current one. */
PG_INLINE void pg_queue_push(pg_queue *queue, pg_entry entry) {
    uint32_t bucket = entry.key >> queue->shift;
    bucket = bucket > queue->cursor ? bucket : queue->cursor;
    uint32_t bits = (31 - (uint32_t)__builtin_clz((bucket ^ queue->cursor) | 1)) & 24;
    uint32_t index = bits * 32 + (bucket >> bits & 255);
    pg_queue_list *list = &queue->lists[index];
    if (PG_UNLIKELY(list->at == list->end)) {
        pg_queue_extend(queue, index);
    }
    *list->at++ = entry;
    queue->count++;
}

/* The best bucket, or `limit` if there is none before that. The cursor moves up, but not past it.
 */
uint64_t pg_queue_best(pg_queue *queue, uint64_t limit);
/* Some entries of the bucket that pg_queue_best returned. They are good until the next call. */
const pg_batch *pg_queue_take(pg_queue *queue);
/* Moves the cursor back, if it is past that bucket. */
void pg_queue_rewind(pg_queue *queue, uint64_t bucket);

/* A rank always works on the best bucket of all ranks. Beyond that it guesses that no better offer
 * is on its way, for as long as such guesses have lately been right. Work is vertices and edges. */
typedef struct {
    uint64_t most, budget; /* of work in a superstep, and of work that may be a guess */
    uint64_t least;        /* the best bucket of all ranks */
    uint64_t reached;      /* the last bucket that this rank worked on */
    uint64_t work, late;   /* of the last superstep, and the offers that came too late for it */
    uint64_t began;        /* the counters' work as this one began */
} pg_pace;

pg_pace pg_pace_create(void);
/* After the offers have been delivered. */
void pg_pace_begin(pg_pace *pace, uint64_t least);
/* Whether to work on the bucket in this superstep. */
bool pg_pace_allows(pg_pace *pace, uint64_t bucket);

#endif
