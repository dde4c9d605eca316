/* Gives a program's params and fields their first values, from the command line. Collective. */
#ifndef PG_JOB_BINDINGS_H
#define PG_JOB_BINDINGS_H

#include "job/options.h"
#include "job/program.h"

/* Ends the job on all that is wrong with -p and --input whatever the graph. */
void pg_bindings_check(const pg_program *program, const pg_options *options);

/* Sets the params, creates the columns and reads the inputs. Lists go into `arena`. */
void pg_bindings_create(const pg_program *program, const pg_options *options, const pg_graph *graph,
                        pg_arena *arena);
/* Releases the columns. */
void pg_bindings_free(const pg_program *program);

#endif
