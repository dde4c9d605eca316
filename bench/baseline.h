/* What a baseline supplies to the main function in baseline.c. */
#ifndef BENCH_BASELINE_H
#define BENCH_BASELINE_H

#include "adjacency.h"

/* `values` has room for a value for each id, and for each of this many rounds. */
enum { CONVERGED_ROUNDS = 140 };

typedef struct {
    const char *name;
    /* Returns the seconds taken, which leave out the copy of the answer into `values`. */
    double (*run)(const Graph *graph, uint32_t source, double *values);
} Work;

/* Ends with a NULL name. */
extern const Work works[];

double now(void);

#endif
