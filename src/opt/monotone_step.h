/* Runs a step on symbols, to learn what it does to each field however that is spelled. */
#ifndef OPT_MONOTONE_STEP_H
#define OPT_MONOTONE_STEP_H

#include "opt/monotone_tree.h"

/* Expressions are of `self`; inside a fold also of `other` and `weight`. */
typedef struct {
    Expr **updates; /* by field: its value after the local writes; NULL unless the loop writes it */
    Exprs *pushes;  /* by field: a fold for each remote write, of what goes to `other` */
} Effect;

/* Also adds the step's operands to the analysis. */
Effect run_step(Analysis *analysis, const Item *step);

#endif
