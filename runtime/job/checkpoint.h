/* Checkpoints as the job sees them: resume from the newest sound one, and take new ones.
 * All calls are collective, and errors end the job. */
#ifndef PG_JOB_CHECKPOINT_H
#define PG_JOB_CHECKPOINT_H

#include "job/options.h"
#include "job/snapshot.h"

typedef struct {
    const pg_program *program;
    const pg_options *options;
    pg_store store;
    pg_buffer identity;
    uint64_t sound; /* the serial of the checkpoint last resumed from or taken; 0 for none */
    pg_arena lets;  /* the lists of restored lets */
    pg_buffer manifest, text;
} pg_checkpoints;

/* Call this before the graph is read: it finds a bad folder, or another program's. */
void pg_checkpoints_open(pg_checkpoints *checkpoints, const pg_program *program,
                         const pg_options *options);
void pg_checkpoints_close(pg_checkpoints *checkpoints);

/* Call this once the program has started. False where there is nothing to resume from. */
bool pg_checkpoints_resume(pg_checkpoints *checkpoints, uint64_t graph_fingerprint,
                           pg_moment *moment);

void pg_checkpoints_take(pg_checkpoints *checkpoints, pg_moment moment);

#endif
