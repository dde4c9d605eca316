/* Which optimizations are on. */
#ifndef STM_OPTIONS_H
#define STM_OPTIONS_H

#include <stdbool.h>

typedef enum {
    OPT_MERGE,
    OPT_FUSE,
    OPT_COMBINE,
    OPT_HOIST,
    OPT_GATHER,
    OPT_CHANGES,
    OPT_INACTIVATE,
    OPT_REMEMBER,
    OPT_REORDER,
    OPT_COUNT
} Optimization;

typedef struct {
    const char *name; /* as in -fno-NAME */
    int level;        /* the lowest -O level that has it */
    const char *description;
} OptimizationInfo;

extern const OptimizationInfo optimizations[OPT_COUNT];

typedef struct {
    bool on[OPT_COUNT];
} Options;

Options options_for_level(int level);
/* False if no optimization has that name. */
bool options_disable(Options *options, const char *name);

#endif
