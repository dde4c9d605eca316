/* Proves that a loop's fixed point does not depend on the order of evaluation, so that a job may
 * reach it best values first instead of in lock step. Results live in the arena. */
#ifndef OPT_MONOTONE_H
#define OPT_MONOTONE_H

#include "graph/graph.h"
#include "stm/machine.h"

typedef struct Relaxation Relaxation;

/* NULL if the loop cannot be reordered; `why_not` then names the line that prevents it. */
const Relaxation *monotone_analyze(pg_arena *arena, const Program *program, const Item *loop,
                                   Obstacle *why_not);

/* The normal form and the kernels that may run it: one or more lines, without a last line end. */
const char *relaxation_describe(pg_arena *arena, const Relaxation *relaxation);

/* Adds the edge lists that the kernels walk. */
void relaxation_needs(const Relaxation *relaxation, pg_graph_needs *needs);

/* Whether size(V) + 1 synchronous iterations that do not settle prove a cycle that improves its
 * values for ever. */
bool relaxation_is_bounded(const Relaxation *relaxation);

#endif
