/* Checked tree in, state machine out. */
#ifndef STM_BUILD_H
#define STM_BUILD_H

#include "stm/machine.h"

/* Applies the paper's optimizations as `options` has them. The machine lives in the arena. */
Machine *stm_build(pg_arena *arena, const Program *program, Options options);

/* Lays out the nodes and states again, after a loop has been given a reordered form. */
void stm_wire(pg_arena *arena, Machine *machine);

#endif
