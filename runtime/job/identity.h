/* Which job a checkpoint belongs to: the manifest entries for everything that decides the result.
 * The number of ranks, the optimization level and the names of files are not among those. */
#ifndef PG_JOB_IDENTITY_H
#define PG_JOB_IDENTITY_H

#include "job/options.h"
#include "job/program.h"

/* Adds what is known before the graph is read. */
void pg_identify_program(const pg_program *program, const pg_options *options, pg_buffer *identity);
/* Collective. Adds the graph, the params and the inputs, which the program has not yet changed. */
void pg_identify_data(const pg_program *program, const pg_options *options, const pg_graph *graph,
                      uint64_t graph_fingerprint, pg_buffer *identity);

/* Whether the manifest agrees with the identity. If not, appends "from another graph: ..." or the
 * like to `difference`. */
bool pg_identity_matches(const pg_buffer *identity, const pg_buffer *manifest,
                         pg_buffer *difference);

#endif
