/* All that a generated program needs of the runtime. */
#ifndef PG_PALGOL_H
#define PG_PALGOL_H

#include "engine/aggregate.h"
#include "engine/answer.h"
#include "engine/fix.h"
#include "engine/gather.h"
#include "engine/ids.h"
#include "engine/list.h"
#include "engine/relax.h"
#include "engine/sink.h"
#include "engine/step.h"
#include "job/program.h"
#include "value/random.h"
#include "value/reduce.h"

/* A Palgol program may say `x == x` or `v <= inf`, or name a value that it does not use. The C
 * says the same, and that is no mistake of the C. */
#pragma GCC diagnostic ignored "-Wtautological-compare"
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Wunused-variable"
#pragma GCC diagnostic ignored "-Wunused-const-variable"
#pragma GCC diagnostic ignored "-Wunused-but-set-variable"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#ifdef __clang__
#pragma clang diagnostic ignored "-Wbitwise-instead-of-logical"
#pragma clang diagnostic ignored "-Wself-assign"
#else
#pragma GCC diagnostic ignored "-Wbool-compare"
#endif

#define PG_HELPER static inline __attribute__((unused))
#define PG_AT(line, slot) ((pg_site){line, slot})
#define PG_ALL_OWN ((pg_slots){NULL, pg.graph.own})

/* The descriptor of an accumulator, which travels as plain bytes. */
#define PG_OPAQUE(Cell) (&(const pg_type){.kind = PG_TUPLE, .size = sizeof(Cell), .flat = true})

#endif
