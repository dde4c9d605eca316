/* The user's own store of built jobs, for `palgolc run`. */
#ifndef DRIVER_CACHE_H
#define DRIVER_CACHE_H

#include "driver/cc.h"

/* The path of the recipe's result, which is built unless it is there already. The file is called
 * `name`, and the path lives in the arena. */
const char *cache_get(pg_arena *arena, const Recipe *recipe, const char *name);

#endif
