/* Running a built job, for `palgolc run`. */
#ifndef DRIVER_LAUNCH_H
#define DRIVER_LAUNCH_H

#include "driver/request.h"

/* Returns palgolc's exit status, unless the job takes this process over or a signal ends it. */
int launch(pg_arena *arena, const Request *request, const char *job);

/* The launcher starts each local rank as `palgolc --as-rank IN OUT ERR ROLL_CALL JOB +ARGUMENT...`.
 * Given that command line, this becomes the job; given any other, it returns. */
void become_rank_if_asked(int argc, char **argv);

#endif
