/* A program's own state, to a checkpoint's files and back: its fields, `stopped`, lets, loops and
 * fixes, each under the name that it has in the source. Mirrors, messages, work lists and
 * remembered reductions belong to one way of compiling it, and are left out. Collective. */
#ifndef PG_JOB_SNAPSHOT_H
#define PG_JOB_SNAPSHOT_H

#include "job/program.h"
#include "job/store.h"

/* Where in the run a snapshot is taken. */
typedef struct {
    int point;
    uint64_t superstep; /* the one under way, from 1 */
} pg_moment;

/* Writes each rank's part of the store's draft, and adds all else to the manifest. */
void pg_snapshot_save(const pg_program *program, pg_moment moment, pg_store *store,
                      pg_buffer *manifest);

typedef enum { PG_RESTORED, PG_DAMAGED, PG_UNFIT } pg_restoration;

/* Puts the program in the state of a checkpoint. The lists of lets go into `arena`.
 * PG_UNFIT says that the checkpoint is sound, but lacks something that this build needs. A failure
 * appends its reason to `problem`, and leaves the program fit only for another restoring. */
pg_restoration pg_snapshot_restore(const pg_program *program, pg_store *store, uint64_t serial,
                                   const pg_buffer *manifest, pg_arena *arena, pg_moment *moment,
                                   pg_buffer *problem);

#endif
