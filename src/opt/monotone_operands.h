/* What a job must look at before it reorders a loop. */
#ifndef OPT_MONOTONE_OPERANDS_H
#define OPT_MONOTONE_OPERANDS_H

#include "opt/monotone_tree.h"

/* Whether the expression holds a fold, or reads a field that the loop writes. */
bool is_changing(const Analysis *analysis, const Expr *expr);

/* Adds to the analysis's operands. `role` is the expression's, should it not change. */
void list_operands(Analysis *analysis, Expr *expr, Role role, int list);

#endif
