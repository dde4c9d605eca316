/* common() on lists of vertices, the inner loop of triangle counting. */
#ifndef PG_ENGINE_COMMON_H
#define PG_ENGINE_COMMON_H

#include "value/value.h"

/* Puts the result in pg.scratch. False, and no result, if `a` holds an infinity. */
bool pg_common_vertices(pg_list a, pg_list b, pg_list *both);
void pg_common_stop(void);

#endif
