/* The connected sets of one rank's slots, own and mirrored, along symmetric edges. */
#ifndef PG_ENGINE_RELAX_SETS_H
#define PG_ENGINE_RELAX_SETS_H

#include "engine/relax_mail.h"

/* Slots lie in trees, and trees are joined into sets, which bear the number of their first tree. */
typedef struct {
    uint32_t *tree;   /* by slot */
    uint32_t *joined; /* by tree: an earlier one of its set, or itself */
    uint32_t trees;
    bool sampled;       /* only two edges of each vertex have been followed so far */
    uint32_t giant;     /* the set that seems the largest */
    uint64_t *in_giant; /* a bit for each slot; those of mirrors are their owners' */
} pg_sets;

/* Finds this rank's giant set, and publishes its members. Release with pg_sets_free. */
pg_sets pg_sets_begin(double mean_degree);
/* After an exchange. Then `joined` names each tree's set, and the two ends of each edge of the
 * graph are in one set on some rank, or are connected through the ranks' giants. */
void pg_sets_complete(pg_sets *sets);
void pg_sets_free(pg_sets *sets);

#endif
