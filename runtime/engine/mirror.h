/* Neighbour reads. Each vertex computes a value, and it goes once to every rank that mirrors the
 * vertex. A reader then finds it by slot, whether the neighbour is its rank's or not. */
#ifndef PG_ENGINE_MIRROR_H
#define PG_ENGINE_MIRROR_H

#include "engine/changes.h"
#include "engine/deferred.h"

typedef struct {
    /* Set by the program. */
    int channel; /* it uses the next one too */
    const pg_type *type;
    bool tracked;      /* logs which values changed */
    bool changes_only; /* and sends only those */
    bool watched;      /* `dirty` is kept up */
    unsigned per_edge; /* a bit for each direction along which it is sent uncombined */

    void *values; /* by slot */
    pg_column store;
    bool warm;           /* holds what was sent in the last iteration */
    bool borrows;        /* own lists are the field's, and good for this iteration only */
    pg_frontier dirty;   /* own vertices whose value may have changed */
    pg_changes changes;  /* slots, own and mirrored, with their former values */
    void *before;        /* by slot: see pg_mirror_recall */
    pg_deferred *faults; /* by slot; NULL if there are none */
    bool disturbed;      /* a fault came or went, which the log does not show */
} pg_mirror;

/* The own vertices to compute. A tracked mirror that is not warm starts with `rest` everywhere. */
pg_slots pg_mirror_begin(pg_mirror *mirror, const void *rest);
/* Holds the pending fault for whoever reads the slot. */
void pg_mirror_defer(pg_mirror *mirror, pg_slot slot);
void pg_mirror_send(pg_mirror *mirror);
void pg_mirror_receive(pg_mirror *mirror);

/* Returns the slot, after raising any fault that is held for it. */
PG_INLINE pg_slot pg_mirror_checked(const pg_deferred *faults, pg_slot slot, pg_site site) {
    if (PG_UNLIKELY(faults != NULL)) {
        pg_raise(&faults[slot], site);
    }
    return slot;
}

/* The value to keep. Which one it is cannot be predicted, so this has no branch. */
PG_INLINE double pg_hold_back(double sent, double value, double tolerance) {
    const double either[] = {value, sent};
    return either[__builtin_fabs(value - sent) < tolerance];
}

/* Whether the log lists every change since the last iteration. */
PG_INLINE bool pg_mirror_listed(const pg_mirror *mirror) {
    return mirror->tracked && !mirror->disturbed && !pg_changes_full(&mirror->changes);
}

/* Sets `before`, at these slots, to the last iteration's values. They include all that changed. */
void pg_mirror_recall(pg_mirror *mirror, pg_slots slots);

/* Forgets what was sent, as on entering a loop. */
void pg_mirror_reset(pg_mirror *mirror);
void pg_mirror_free(pg_mirror *mirror);

#endif
