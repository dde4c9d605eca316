/* What a job counts as it runs, and the same as JSON. */
#ifndef PG_JOB_STATS_H
#define PG_JOB_STATS_H

#include "engine/engine.h"
#include "job/program.h"

typedef struct {
    uint64_t active, messages, edge_visits;
    float seconds;
    unsigned state : 24, plan : 8;
} pg_step_stats;

/* A param or a whole-graph let, with its vertices written by id. */
typedef struct {
    const pg_global *global;
    pg_buffer text, json;
} pg_shown_value;

/* Counts are this rank's until pg_stats_combine. `supersteps` includes those before a resume. */
typedef struct {
    int ranks;
    uint64_t vertices, edges;
    uint64_t supersteps, resumed_from, checkpoints;
    uint64_t messages, bytes, load_bytes, edge_visits, peak_rss_bytes;
    double load_seconds, compute_seconds, checkpoint_seconds, write_seconds;

    bool keeps_steps;
    pg_buffer steps; /* of pg_step_stats, one for each superstep of this launch */
    int value_count;
    pg_shown_value *values; /* the params and outputs, in source order */
} pg_stats;

/* Seconds on a clock that never goes back. */
double pg_now(void);

void pg_stats_add_step(pg_stats *stats, int state, const pg_counters *counters, double seconds);

PG_INLINE size_t pg_stats_step_count(const pg_stats *stats) {
    return stats->steps.size / sizeof(pg_step_stats);
}

PG_INLINE pg_step_stats *pg_stats_step(const pg_stats *stats, size_t index) {
    return (pg_step_stats *)stats->steps.data + index;
}

/* Collective. Fills in `values`, from the program as it now stands. */
void pg_stats_show_values(pg_stats *stats, const pg_program *program, const pg_graph *graph);
/* Collective. Sums the counts over all ranks. Times stay each rank's own. */
void pg_stats_combine(pg_stats *stats);

void pg_stats_json(const pg_stats *stats, const pg_program *program, pg_buffer *out);
void pg_stats_free(pg_stats *stats);

#endif
