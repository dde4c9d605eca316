/* Which vertices run a step, and how its remembered reductions are brought up to date.
 *
 * A vertex whose inputs are as they were, and whose last run changed nothing, would change nothing
 * again. Each rank picks a plan for itself in each superstep; every plan gives the same result. */
#ifndef PG_ENGINE_STEP_H
#define PG_ENGINE_STEP_H

#include "engine/edges.h"
#include "engine/mirror.h"

/* A reduction over an edge list, remembered for each own vertex. */
typedef struct {
    /* Set by the program. */
    size_t size; /* of a cell */
    pg_direction direction;
    pg_plan plan; /* the least that may call `update`: PG_PLAN_INCREMENTAL or PG_PLAN_DELTA */
    bool drifts;  /* a float sum, updated only under a tolerance */
    bool watched; /* `stale` is kept up */
    /* Applies the changes at these slots to their readers' cells. A reader whose cell changes is
     * woken. Returns how many cells had to be forgotten instead. */
    uint64_t (*update)(pg_slots changed, pg_frontier *active);

    bool live; /* cells are in use in this superstep */
    void *cells;
    bool *valid;
    pg_frontier stale; /* own vertices where a field that the term reads changed */
} pg_memo;

/* The step reads `mirror` along `direction`, inside `memo` or, where that is NULL, outside any. */
typedef struct {
    pg_mirror *mirror;
    pg_direction direction;
    pg_memo *memo;
} pg_use;

typedef struct {
    /* Set by the program. */
    bool inactivates;
    int use_count;
    const pg_use *uses; /* those of one memo lie together */

    bool warm;
    bool plain;       /* this pass takes every vertex, and no memo is live */
    bool searches;    /* this pass finds the readers of changes without their index */
    uint64_t visits;  /* edges that the last plain pass visited; the program keeps it */
    uint64_t stopped; /* and the vertices that it passed over */
    pg_frontier active;
    double forgone;   /* what was lost so far for want of the readers' index, in edge visits */
    double forgetful; /* the share of recent updates that ended in forgetting a cell */
    uint64_t *seen;   /* by slot, for merging logs and for searching */
    pg_buffer changed;
} pg_step;

/* Chooses the plan, carries it out, and returns the vertices to run. */
pg_slots pg_step_plan(pg_step *step);

/* Forgets everything, as on entering the loop. */
void pg_step_reset(pg_step *step);
void pg_step_free(pg_step *step);

#endif
