/* fix[F]: whether a field is as it was when the current iteration of a loop began.
 *
 * The answer is kept in two parts. `differs` says that a change was made which this iteration
 * cannot undo. Where one could, `before` holds the values to compare with. */
#ifndef PG_ENGINE_FIX_H
#define PG_ENGINE_FIX_H

#include "engine/frontier.h"
#include "value/value.h"

typedef struct pg_fix {
    pg_column *field;
    bool compares;       /* uses `before` */
    bool running;        /* its loop has been entered and not left */
    bool differs;        /* on this rank */
    pg_column before;    /* data is NULL unless `compares` and the loop is running */
    pg_frontier touched; /* where `field` and `before` may disagree */
    bool holds;          /* the verdict on the last iteration, over all ranks */
} pg_fix;

/* On entering the loop. */
void pg_fix_begin(pg_fix *fix);
/* On leaving it. */
void pg_fix_end(pg_fix *fix);
/* Ends an iteration: posts this rank's answer, and starts comparing anew. */
void pg_fix_send(pg_fix *fix, int channel);
/* Sets `holds`. */
void pg_fix_receive(pg_fix *fix, int channel);

/* Goes on from a checkpoint, once `field` is restored. `differs` is the OR over the ranks that
 * stored it. Takes over `before`, which is NULL if none was stored. */
void pg_fix_restore(pg_fix *fix, bool differs, pg_column *before);

#endif
