#include "engine/list.h"

#include "engine/common.h"
#include "engine/sort.h"

static const char *item_at(pg_list list, int64_t index, const pg_type *item) {
    return (const char *)list.items + (size_t)index * item->size;
}

void pg_builder_grow(pg_builder *builder, int64_t more, size_t size, pg_arena *arena) {
    int64_t needed = builder->list.size + more;
    builder->capacity = needed > 2 * builder->capacity ? needed + 3 : 2 * builder->capacity;
    void *items = pg_arena_take(arena, (size_t)builder->capacity * size);
    if (builder->list.size > 0) {
        memcpy(items, builder->list.items, (size_t)builder->list.size * size);
    }
    builder->list.items = items;
}

void pg_builder_append(pg_builder *builder, pg_list more, const pg_type *item, pg_arena *arena) {
    if (more.size == 0) {
        return;
    }
    if (builder->list.size + more.size > builder->capacity) {
        pg_builder_grow(builder, more.size, item->size, arena);
    }
    size_t bytes = (size_t)more.size * item->size;
    char *added =
        memcpy((char *)item_at(builder->list, builder->list.size, item), more.items, bytes);
    for (size_t at = 0; at < bytes && !item->flat; at += item->size) {
        pg_value_keep(item, added + at, arena);
    }
    builder->list.size += more.size;
}

pg_list pg_list_of(const void *items, int64_t count, size_t size) {
    size_t bytes = (size_t)count * size;
    return (pg_list){memcpy(pg_arena_take(&pg.scratch, bytes), items, bytes), count};
}

pg_list pg_list_concat(pg_list a, pg_list b, size_t size) {
    if (a.size == 0 || b.size == 0) {
        return a.size == 0 ? b : a;
    }
    size_t first = (size_t)a.size * size;
    size_t second = (size_t)b.size * size;
    char *items = memcpy(pg_arena_take(&pg.scratch, first + second), a.items, first);
    memcpy(items + first, b.items, second);
    return (pg_list){items, a.size + b.size};
}

pg_list pg_list_range(pg_int from, pg_int to, pg_site site) {
    int64_t size = pg_range_size(from, to, site);
    pg_int *items = pg_arena_take(&pg.scratch, (size_t)size * sizeof *items);
    for (int64_t i = 0; i < size; i++) {
        items[i] = from + i;
    }
    return (pg_list){items, size};
}

bool pg_list_contains(pg_list list, const pg_type *item, const pg_type *key, const void *sought) {
    if (key->kind == PG_VERTEX) {
        for (int64_t i = 0; i < list.size; i++) {
            if (*(const pg_vertex *)item_at(list, i, item) == *(const pg_vertex *)sought) {
                return true;
            }
        }
        return false;
    }
    for (int64_t i = 0; i < list.size; i++) {
        if (pg_value_compare(key, item_at(list, i, item), sought) == 0) {
            return true;
        }
    }
    return false;
}

pg_list pg_list_sort(pg_list list, const pg_type *item) {
    if (list.size < 2) {
        return list;
    }
    pg_list copy = pg_list_of(list.items, list.size, item->size);
    pg_sort_values((void *)copy.items, (size_t)copy.size, item);
    return copy;
}

/* Where the run of items that equal item `from` ends. */
static int64_t end_of_run(pg_list sorted, int64_t from, const pg_type *item, const pg_type *key) {
    int64_t to = from + 1;
    if (item->kind == PG_VERTEX) {
        const pg_vertex *vertices = sorted.items;
        while (to < sorted.size && vertices[to] == vertices[from]) {
            to++;
        }
        return to;
    }
    while (to < sorted.size &&
           pg_value_compare(key, item_at(sorted, from, item), item_at(sorted, to, item)) == 0) {
        to++;
    }
    return to;
}

pg_list pg_list_distinct(pg_list list, const pg_type *item) {
    pg_list sorted = pg_list_sort(list, item);
    int64_t kept = 0;
    for (int64_t from = 0, to = 0; from < sorted.size; from = to, kept++) {
        to = end_of_run(sorted, from, item, item);
        if (kept < from) {
            memcpy((char *)item_at(sorted, kept, item), item_at(sorted, from, item), item->size);
        }
    }
    return (pg_list){sorted.items, kept};
}

const void *pg_list_mode(pg_list list, const pg_type *item, const void *otherwise) {
    pg_list sorted = pg_list_sort(list, item);
    const void *commonest = otherwise;
    int64_t most = 0;
    for (int64_t from = 0, to = 0; from < sorted.size; from = to) {
        to = end_of_run(sorted, from, item, item);
        if (to - from > most) {
            most = to - from;
            commonest = item_at(sorted, from, item);
        }
    }
    return commonest;
}

static pg_list common_by_merging(pg_list a, pg_list b, const pg_type *item, const pg_type *key) {
    a = pg_list_sort(a, item);
    b = pg_list_sort(b, item);
    pg_builder both = {0};
    for (int64_t i = 0, j = 0; i < a.size && j < b.size;) {
        int order = pg_value_compare(key, item_at(a, i, item), item_at(b, j, item));
        if (order == 0) {
            memcpy(pg_builder_push(&both, item->size, &pg.scratch), item_at(a, i, item),
                   item->size);
        }
        if (order <= 0) {
            i = end_of_run(a, i, item, key);
        } else {
            j++;
        }
    }
    return both.list;
}

pg_list pg_list_common(pg_list a, pg_list b, const pg_type *item, const pg_type *key) {
    if (a.size == 0 || b.size == 0) {
        return PG_EMPTY_LIST;
    }
    pg_list both = PG_EMPTY_LIST;
    if (item->kind == PG_VERTEX && pg_common_vertices(a, b, &both)) {
        return both;
    }
    return common_by_merging(a, b, item, key);
}

void pg_column_tidy(pg_column *column, size_t count) {
    size_t slack = count * column->type->size + ((size_t)1 << 16);
    if (column->type->flat || column->heap.reserved < 2 * column->live + slack) {
        return;
    }
    /* The first filling of a column holds no garbage. */
    if (column->live > 0) {
        pg_arena fresh = {0};
        for (size_t i = 0; i < count; i++) {
            pg_value_keep(column->type, (char *)column->data + i * column->type->size, &fresh);
        }
        pg_arena_free(&column->heap);
        column->heap = fresh;
    }
    column->live = column->heap.reserved + 1;
}

void pg_value_rehouse(const pg_type *type, void *value, pg_arena *heap) {
    pg_arena fresh = {0};
    pg_value_keep(type, value, &fresh);
    pg_arena_free(heap);
    *heap = fresh;
}
