/* Proves that a better value never makes a worse offer, and notes what the kernels can exploit. */
#ifndef OPT_MONOTONE_PROOF_H
#define OPT_MONOTONE_PROOF_H

#include "opt/monotone_tree.h"

/* Takes flows as monotone_offers.h gives them, leaves them in normal form, and fills in the rest
 * of the problem. */
void prove_problem(Analysis *analysis, Problem *problem);

#endif
