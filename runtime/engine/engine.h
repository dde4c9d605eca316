/* What all parts of the engine share during a run: the graph, the settings and the counters. */
#ifndef PG_ENGINE_ENGINE_H
#define PG_ENGINE_ENGINE_H

#include "graph/graph.h"
#include "value/fault.h"

/* How a superstep brings its results up to date, from the least clever to the most. */
typedef enum {
    PG_PLAN_NONE,        /* no step ran; as a setting, choose freely */
    PG_PLAN_BULK,        /* every vertex computes afresh */
    PG_PLAN_DEPENDENCY,  /* vertices whose inputs changed compute afresh */
    PG_PLAN_INCREMENTAL, /* changed values are folded into remembered minima and maxima */
    PG_PLAN_DELTA,       /* differences are applied to remembered sums and counts */
    PG_PLAN_BUCKETS,     /* reordered: best values first */
    PG_PLAN_PUSH,        /* reordered: levels, outward from the frontier */
    PG_PLAN_PULL,        /* reordered: a level, found from the unreached side */
    PG_PLAN_UNION_FIND,  /* reordered: labels by components */
    PG_PLAN_COUNT
} pg_plan;

/* "none", "bulk", ..., "union-find". */
const char *pg_plan_name(pg_plan plan);

typedef struct {
    const char *file; /* the program's, for messages */
    uint64_t seed;
    double tolerance;
    pg_plan forced_plan;
} pg_settings;

/* This rank's work in the current superstep. The job reads and clears it after each. */
typedef struct {
    uint64_t active;   /* vertices that ran */
    uint64_t messages; /* values sent to other ranks */
    uint64_t edge_visits;
    pg_plan plan;
} pg_counters;

typedef struct {
    pg_graph graph; /* a shallow copy */
    int rank, ranks;
    pg_settings settings;
    pg_counters counters;
    pg_arena scratch; /* the lists that one vertex makes while it runs */
    uint64_t checks;  /* calls of pg_check_faults, which orders the faults of different ranks */
} pg_engine;

extern pg_engine pg;

void pg_engine_start(const pg_graph *graph, const pg_settings *settings);
void pg_engine_stop(void);

/* A superstep that runs several steps reports the cleverest of their plans. */
PG_INLINE void pg_count_plan(pg_plan plan) {
    pg.counters.plan = plan > pg.counters.plan ? plan : pg.counters.plan;
}

/* Appends the whole message for a fault of this rank. */
void pg_fault_message(const pg_fault *fault, pg_buffer *out);
/* Ends the job if a fault is pending. All ranks call it at the same places. */
void pg_check_faults(void);

/* Memory that lasts as long as the run: a pg_array that pg_engine_stop releases. */
void *pg_engine_array(size_t count, size_t size) __attribute__((returns_nonnull));

/* The same, not zeroed. */
void *pg_engine_room(size_t count, size_t size) __attribute__((returns_nonnull));

#endif
