/* The ways to settle a problem. A kernel's first step follows its start at once, and an exchange
 * comes before each later one. All ranks run the same kernel, and their steps return the same. */
#ifndef PG_ENGINE_RELAX_KERNELS_H
#define PG_ENGINE_RELAX_KERNELS_H

#include "engine/relax_survey.h"

typedef struct {
    void (*start)(const pg_survey *survey);
    /* Leaves the fields alone, except that PG_RELAX_DONE has stored the result. */
    pg_relax_status (*step)(bool first);
    void (*stop)(void);
    /* Stores the best values so far, between steps. NULL for a kernel that has none to give. */
    void (*store)(void);
} pg_relax_kernel;

/* Any problem, through its own `expand`. */
extern const pg_relax_kernel pg_buckets_kernel;
/* Where addends may improve values: ends the job if a cycle does so for ever, or else declines. */
extern const pg_relax_kernel pg_cycles_kernel;
/* Whole distances in 32 bits, and hop counts. Declines if they outgrow that. */
extern const pg_relax_kernel pg_narrow_kernel;
bool pg_narrow_suits(const pg_survey *survey);
/* Scalars that are copied along symmetric edges. */
extern const pg_relax_kernel pg_union_kernel;

#endif
