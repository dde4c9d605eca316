/* Reads an update as "keep the best of the vertex's own value and what its neighbours offer". */
#ifndef OPT_MONOTONE_OFFERS_H
#define OPT_MONOTONE_OFFERS_H

#include "opt/monotone_tree.h"

typedef struct {
    Sense sense;
    Expr *own;          /* the vertex's value before the step */
    Flows flows;        /* of `self`, `other` and `weight`, with `along` the list of `self` */
    int keepings;       /* how often `own` was met as a candidate */
    const Expr *misfit; /* the first part that is no such thing; NULL for none */
} Offers;

/* Adds the flows of `update`, and returns whether it is never worse than `own`. */
bool find_offers(Analysis *analysis, Offers *offers, Expr *update);
/* Adds the flow of a remote write. */
void add_push(Analysis *analysis, Offers *offers, const Expr *push);

/* Whether `condition` holds exactly where `update` improves on `own`. */
bool signals_gain(Analysis *analysis, Expr *condition, Sense sense, Expr *own, Expr *update);

#endif
