/* A job's command line. */
#ifndef PG_JOB_OPTIONS_H
#define PG_JOB_OPTIONS_H

#include "engine/engine.h"
#include "graph/load.h"

/* The arguments of one repeatable option, each NAME=TEXT, in the order given. */
typedef struct {
    int count;
    const char **words;
} pg_assignments;

/* All text points into the command line. A path that was not given is NULL. */
typedef struct {
    const char *command; /* the job's name, for messages */
    pg_load_options load;
    pg_assignments params, inputs;
    pg_settings settings;
    const char *output, *stats, *report, *checkpoint;
    double checkpoint_seconds;
    uint64_t max_supersteps;
    bool quiet, help;
} pg_options;

/* Ends the job on a wrong call. The caller releases the result with pg_options_free. */
void pg_options_parse(pg_options *options, const char *command, int argc, char **argv);
void pg_options_free(pg_options *options);

/* Ends the job with PG_EXIT_USAGE, and points to --help. */
_Noreturn void pg_wrong_call(const pg_options *options, const char *format, ...) PG_PRINTF(2, 3);

/* The text last given for a name, or NULL. */
const char *pg_assignment(const pg_assignments *assignments, const char *name);

/* Appends a line for each option. */
void pg_options_describe(pg_buffer *out);

/* Whether the word after this one is its value: true for "-o", false for "--stats=x.json". */
bool pg_job_option_takes_value(const char *word);

#endif
