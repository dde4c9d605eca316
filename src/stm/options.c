#include "stm/options.h"

#include <string.h>

const OptimizationInfo optimizations[OPT_COUNT] = {
    [OPT_MERGE] = {"merge", 1, "join a step's last state to the next step's first"},
    [OPT_FUSE] = {"fuse", 1, "send a loop's first reads together with its test"},
    [OPT_COMBINE] = {"combine", 1, "send one message for each rank and target"},
    [OPT_HOIST] = {"hoist", 2, "compute once what is the same for many edges or vertices"},
    [OPT_GATHER] = {"gather", 2, "fetch neighbours' floats in blocks, and add them as vectors"},
    [OPT_CHANGES] = {"changes", 2, "never send a unit, or a value that has not changed"},
    [OPT_INACTIVATE] = {"inactivate", 2, "run only the vertices whose inputs changed"},
    [OPT_REMEMBER] = {"remember", 2, "keep reductions, and update them from what changed"},
    [OPT_REORDER] = {"reorder", 2, "run a loop best values first where order cannot matter"},
};

Options options_for_level(int level) {
    Options options = {0};
    for (int i = 0; i < OPT_COUNT; i++) {
        options.on[i] = optimizations[i].level <= level;
    }
    return options;
}

bool options_disable(Options *options, const char *name) {
    for (int i = 0; i < OPT_COUNT; i++) {
        if (strcmp(optimizations[i].name, name) == 0) {
            options->on[i] = false;
            return true;
        }
    }
    return false;
}
