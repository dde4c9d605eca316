/* What may be skipped or reordered. These analyses only annotate; codegen/ prints the result. */
#ifndef OPT_OPT_H
#define OPT_OPT_H

#include "stm/machine.h"

/* Sets Item.bounded. It is part of a program's meaning, so it runs at every level and before the
 * interpreter too. */
void opt_bound_loops(pg_arena *arena, Program *program);

/* Runs the analyses that the machine's options allow. */
void opt_annotate(pg_arena *arena, Machine *machine);

#endif
