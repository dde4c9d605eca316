/* The slots at which a pass changed an array.
 *
 * A pass over a work list notes each change as it goes. A pass over all vertices keeps that out of
 * its inner loop: it saves a block, runs it, and then finds what differs. Once a log is full it
 * says only that too much changed to list, and costs nothing more. Logs are passed by value, so
 * that a pass can keep one in registers. */
#ifndef PG_ENGINE_CHANGES_H
#define PG_ENGINE_CHANGES_H

#include "engine/frontier.h"

typedef struct {
    pg_slot *slots;
    void *values; /* a value for each entry, or NULL */
    size_t capacity, count;
    const pg_type *type;
    char *saved; /* room for a block */
} pg_changes;

/* A log with room for `most` changes, which the caller releases. */
pg_changes pg_changes_create(const pg_type *type, size_t most, bool with_values);
void pg_changes_free(pg_changes *changes);
/* An empty log of own vertices, in memory that `store` keeps for the run. One with values is never
 * full. */
pg_changes pg_changes_open(pg_changes *store, const pg_type *type, bool with_values);

PG_INLINE bool pg_changes_full(const pg_changes *changes) {
    return changes->count == changes->capacity;
}

/* Stores the slot in any case, since whether it changed is hard to predict. */
PG_INLINE void pg_changes_note(pg_changes *changes, pg_slot slot, bool changed) {
    if (!pg_changes_full(changes)) {
        changes->slots[changes->count] = slot;
        changes->count += changed;
    }
}

/* For an array by slot, of a flat type. A log with values gets the former ones. */
void pg_changes_save(pg_changes changes, const void *array, pg_block block);
pg_changes pg_changes_find(pg_changes changes, const void *array, pg_block block);

void pg_frontier_add_changes(pg_frontier *frontier, pg_changes changes);

#endif
