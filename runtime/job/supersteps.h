/* The superstep loop. */
#ifndef PG_JOB_SUPERSTEPS_H
#define PG_JOB_SUPERSTEPS_H

#include "job/options.h"
#include "job/stats.h"

/* Collective. Runs the started program to its end, or ends the job. */
void pg_supersteps_run(const pg_program *program, const pg_options *options, pg_stats *stats);

#endif
