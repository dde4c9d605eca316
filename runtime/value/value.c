#include "value/value.h"

#include "core/memory.h"

static const pg_type *const EDGE_PARTS[] = {&pg_type_vertex, &pg_type_float};
static const size_t EDGE_OFFSETS[] = {offsetof(pg_edge, id), offsetof(pg_edge, w)};

const pg_type pg_type_bool = {PG_BOOL, sizeof(bool), true, 0, NULL, NULL};
const pg_type pg_type_vertex = {PG_VERTEX, sizeof(pg_vertex), true, 0, NULL, NULL};
const pg_type pg_type_int = {PG_INT, sizeof(pg_int), true, 0, NULL, NULL};
const pg_type pg_type_float = {PG_FLOAT, sizeof(double), true, 0, NULL, NULL};
const pg_type pg_type_edge = {PG_TUPLE, sizeof(pg_edge), true, 2, EDGE_PARTS, EDGE_OFFSETS};

#define COMPARE_AS(Type, a, b)                                                                     \
    ((*(const Type *)(a) > *(const Type *)(b)) - (*(const Type *)(a) < *(const Type *)(b)))

static int compare_lists(const pg_type *item, const pg_list *a, const pg_list *b) {
    size_t shared = (size_t)(a->size < b->size ? a->size : b->size);
    for (size_t i = 0; i < shared && a->items != b->items; i++) {
        int order = pg_value_compare(item, (const char *)a->items + i * item->size,
                                     (const char *)b->items + i * item->size);
        if (order != 0) {
            return order;
        }
    }
    return COMPARE_AS(int64_t, &a->size, &b->size);
}

static int compare_tuples(const pg_type *type, const char *a, const char *b) {
    int order = 0;
    for (int i = 0; i < type->count && order == 0; i++) {
        order = pg_value_compare(type->parts[i], a + type->offsets[i], b + type->offsets[i]);
    }
    return order;
}

int pg_value_compare(const pg_type *type, const void *a, const void *b) {
    switch (type->kind) {
    case PG_BOOL:
        return COMPARE_AS(bool, a, b);
    case PG_VERTEX:
        return COMPARE_AS(pg_vertex, a, b);
    case PG_INT:
        return COMPARE_AS(pg_int, a, b);
    case PG_FLOAT:
        return COMPARE_AS(double, a, b);
    case PG_TUPLE:
        return compare_tuples(type, a, b);
    default:
        return compare_lists(type->parts[0], a, b);
    }
}

void pg_value_keep(const pg_type *type, void *value, pg_arena *arena) {
    if (type->flat) {
        return;
    }
    if (type->kind == PG_TUPLE) {
        for (int i = 0; i < type->count; i++) {
            pg_value_keep(type->parts[i], (char *)value + type->offsets[i], arena);
        }
        return;
    }
    pg_list *list = value;
    if (list->size == 0) {
        list->items = NULL;
        return;
    }
    const pg_type *item = type->parts[0];
    size_t bytes = (size_t)list->size * item->size;
    char *items = memcpy(pg_arena_take(arena, bytes), list->items, bytes);
    for (size_t at = 0; at < bytes && !item->flat; at += item->size) {
        pg_value_keep(item, items + at, arena);
    }
    list->items = items;
}

void pg_value_default(const pg_type *type, void *value) {
    memset(value, 0, type->size);
    if (type->kind == PG_VERTEX) {
        *(pg_vertex *)value = PG_VERTEX_INF;
    }
    for (int i = 0; type->kind == PG_TUPLE && i < type->count; i++) {
        pg_value_default(type->parts[i], (char *)value + type->offsets[i]);
    }
}

void pg_value_pack(const pg_type *type, const void *value, pg_buffer *out) {
    if (type->flat) {
        pg_buffer_put(out, value, type->size);
    } else if (type->kind == PG_TUPLE) {
        for (int i = 0; i < type->count; i++) {
            pg_value_pack(type->parts[i], (const char *)value + type->offsets[i], out);
        }
    } else {
        const pg_list *list = value;
        const pg_type *item = type->parts[0];
        size_t bytes = (size_t)list->size * item->size;
        pg_buffer_put(out, &list->size, sizeof list->size);
        if (item->flat) {
            pg_buffer_put(out, list->items, bytes);
        }
        for (size_t at = 0; at < bytes && !item->flat; at += item->size) {
            pg_value_pack(item, (const char *)list->items + at, out);
        }
    }
}

static pg_list unpack_list(const pg_type *item, pg_cursor *in, pg_arena *arena) {
    int64_t size = 0;
    pg_cursor_get(in, &size, sizeof size);
    if (size == 0) {
        return (pg_list){NULL, 0};
    }
    size_t bytes = (size_t)size * item->size;
    char *items = pg_arena_take(arena, bytes);
    if (item->flat) {
        pg_cursor_get(in, items, bytes);
    }
    for (size_t at = 0; at < bytes && !item->flat; at += item->size) {
        pg_value_unpack(item, items + at, in, arena);
    }
    return (pg_list){items, size};
}

void pg_value_unpack(const pg_type *type, void *value, pg_cursor *in, pg_arena *arena) {
    if (type->flat) {
        pg_cursor_get(in, value, type->size);
    } else if (type->kind == PG_TUPLE) {
        for (int i = 0; i < type->count; i++) {
            pg_value_unpack(type->parts[i], (char *)value + type->offsets[i], in, arena);
        }
    } else {
        *(pg_list *)value = unpack_list(type->parts[0], in, arena);
    }
}

void pg_type_describe(const pg_type *type, pg_buffer *out) {
    static const char *const SCALARS[] = {"bool", "vertex", "int", "float"};
    if (type->parts == NULL) {
        pg_buffer_puts(out, SCALARS[type->kind]);
        return;
    }
    pg_buffer_puts(out, type->kind == PG_LIST ? "[" : "(");
    for (int i = 0; i < type->count; i++) {
        pg_buffer_puts(out, i > 0 ? ", " : "");
        pg_type_describe(type->parts[i], out);
    }
    pg_buffer_puts(out, type->kind == PG_LIST ? "]" : ")");
}

void pg_column_fill(pg_column *column, size_t count, const void *value, bool zeroed) {
    enum { STRIDE = 1024 };
    const size_t size = column->type->size;
    const char *bytes = value;
    char *data = column->data;
    if (count == 0 || (zeroed && bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0)) {
        return;
    }
    memmove(data, value, size);
    for (size_t done = 1; done < count;) {
        size_t step = done < STRIDE ? done : STRIDE;
        step = step < count - done ? step : count - done;
        memcpy(data + done * size, data, step * size);
        done += step;
    }
}

void pg_column_create(pg_column *column, size_t count) {
    column->data = pg_array(count, column->type->size);
    if (count > 0) {
        pg_value_default(column->type, column->data);
        pg_column_fill(column, count, column->data, true);
    }
}

void pg_column_free(pg_column *column) {
    pg_array_free(column->data);
    pg_arena_free(&column->heap);
    column->data = NULL;
    column->live = 0;
}
