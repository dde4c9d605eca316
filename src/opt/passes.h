/* The analyses that opt.c runs. Each writes its decisions into the machine. */
#ifndef OPT_PASSES_H
#define OPT_PASSES_H

#include "stm/machine.h"

/* track.c */
void track_mirror(pg_arena *arena, Machine *machine, Source *mirror);
void watch_aggregate(pg_arena *arena, Machine *machine, Source *aggregate);
void watch_fix(pg_arena *arena, Machine *machine, Fix *fix);
/* gather.c */
void find_gathers(pg_arena *arena, Phase *phase);
/* memo.c: replaces the reductions of a step or a stop that can be remembered. */
void remember_reductions(pg_arena *arena, Machine *machine, Phase *phase);
/* invariant.c: goes last, since the other analyses do not look into constants. */
void move_invariants(pg_arena *arena, Machine *machine);
/* inactivate.c */
void let_requests_stand(pg_arena *arena, Machine *machine, Source *route);
void inactivate(pg_arena *arena, Machine *machine, Phase *phase);

#endif
