/* Lists for generated code. Unless it takes an arena, a function's result lies in pg.scratch or in
 * its arguments. `item` is the type of a list's items. */
#ifndef PG_ENGINE_LIST_H
#define PG_ENGINE_LIST_H

#include "engine/engine.h"
#include "value/arith.h"

#define PG_EMPTY_LIST ((pg_list){NULL, 0})

/* A list that is still growing. A zeroed one is empty. */
typedef struct {
    pg_list list;
    int64_t capacity;
} pg_builder;

void pg_builder_grow(pg_builder *builder, int64_t more, size_t size, pg_arena *arena);

/* Room for one more item. */
PG_INLINE void *pg_builder_push(pg_builder *builder, size_t size, pg_arena *arena) {
    if (PG_UNLIKELY(builder->list.size == builder->capacity)) {
        pg_builder_grow(builder, 1, size, arena);
    }
    return (char *)builder->list.items + (size_t)builder->list.size++ * size;
}

/* Copies the items, and any lists inside them, into the arena. */
void pg_builder_append(pg_builder *builder, pg_list more, const pg_type *item, pg_arena *arena);

pg_list pg_list_of(const void *items, int64_t count, size_t size);
pg_list pg_list_concat(pg_list a, pg_list b, size_t size);
pg_list pg_list_range(pg_int from, pg_int to, pg_site site);

/* The item at an index; `otherwise`, after a fault. */
PG_INLINE const void *pg_list_at(pg_list list, pg_int index, size_t size, const void *otherwise,
                                 pg_site site) {
    if (PG_UNLIKELY((uint64_t)index >= (uint64_t)list.size)) {
        pg_fail(site, PG_FAULT_INDEX, index);
        return otherwise;
    }
    return (const char *)list.items + (size_t)index * size;
}

/* Items are compared as `key`, which is `item` or a type that it starts with: an edge's id. */
bool pg_list_contains(pg_list list, const pg_type *item, const pg_type *key, const void *sought);
pg_list pg_list_common(pg_list a, pg_list b, const pg_type *item, const pg_type *key);

pg_list pg_list_sort(pg_list list, const pg_type *item);
pg_list pg_list_distinct(pg_list list, const pg_type *item);
/* The commonest item, the least on a tie; `otherwise` for an empty list. */
const void *pg_list_mode(pg_list list, const pg_type *item, const void *otherwise);

/* Compacts the heap of a column of `count` values, once most of it may be garbage. */
void pg_column_tidy(pg_column *column, size_t count);

/* Makes `value` the only thing in `heap`. */
void pg_value_rehouse(const pg_type *type, void *value, pg_arena *heap);

#endif
