/* A job's --help: the program's own heading, params, inputs and outputs, then the options. */
#ifndef PG_JOB_HELP_H
#define PG_JOB_HELP_H

#include "job/program.h"

void pg_help(const pg_program *program, pg_buffer *out);

#endif
