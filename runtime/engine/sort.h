/* Sorting, in place. Both use pg.scratch and give it back. */
#ifndef PG_ENGINE_SORT_H
#define PG_ENGINE_SORT_H

#include "value/value.h"

void pg_sort_words(uint64_t *words, size_t count);
void pg_sort_values(void *values, size_t count, const pg_type *type);

#endif
