/* Keeps a job from replacing its own input, or one of its outputs with another. */
#ifndef PG_JOB_OVERWRITING_H
#define PG_JOB_OVERWRITING_H

#include "job/options.h"

/* Ends the job, as a wrong call, if it would. */
void pg_refuse_overwriting(const pg_options *options);

#endif
