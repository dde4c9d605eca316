/* The superstep loop, and when it stops for progress, a checkpoint or a signal. */
#ifndef PG_JOB_SUPERSTEPS_H
#define PG_JOB_SUPERSTEPS_H

#include "job/checkpoint.h"
#include "job/stats.h"

/* Collective. Runs the started program to its end, or ends the job. `checkpoints` is NULL for none.
 * `resumed` is where a restored program stands, or NULL for a fresh start. */
void pg_supersteps_run(const pg_program *program, const pg_options *options,
                       pg_checkpoints *checkpoints, const pg_moment *resumed, pg_stats *stats);

#endif
