/* A run of scalars is stored as it lies in memory; only tuples and lists are taken apart. */
#include "job/encoding.h"

#include <math.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(bool) == 1,
               "scalars are stored without conversion");

void pg_encode(const pg_type *type, const void *values, size_t count, pg_buffer *out) {
    if (type->parts == NULL) {
        pg_buffer_put(out, values, count * type->size);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const char *value = (const char *)values + i * type->size;
        if (type->kind == PG_LIST) {
            const pg_list *list = (const pg_list *)value;
            pg_buffer_put(out, &list->size, sizeof list->size);
            pg_encode(type->parts[0], list->items, (size_t)list->size, out);
        }
        for (int part = 0; type->kind == PG_TUPLE && part < type->count; part++) {
            pg_encode(type->parts[part], value + type->offsets[part], 1, out);
        }
    }
}

static bool is_valid(pg_kind kind, const void *value, pg_vertex vertices) {
    if (kind == PG_VERTEX) {
        pg_vertex vertex = *(const pg_vertex *)value;
        return (vertex >= 0 && vertex < vertices) || vertex == PG_VERTEX_INF ||
               vertex == PG_VERTEX_NEG_INF;
    }
    if (kind == PG_FLOAT) {
        return !isnan(*(const double *)value);
    }
    return kind != PG_BOOL || *(const unsigned char *)value <= 1;
}

static bool decode_scalars(pg_decoder *decoder, const pg_type *type, char *values, size_t count) {
    if (count > decoder->bytes.left / type->size) {
        return false;
    }
    pg_cursor_get(&decoder->bytes, values, count * type->size);
    bool valid = true;
    for (size_t i = 0; i < count; i++) {
        valid &= is_valid(type->kind, values + i * type->size, decoder->vertices);
    }
    return valid;
}

/* Each item takes a byte at least, so a count is never believed beyond the bytes that are there. */
static bool decode_list(pg_decoder *decoder, const pg_type *item, pg_list *list) {
    pg_int size = 0;
    if (!pg_decode(decoder, &pg_type_int, &size, 1) || (uint64_t)size > decoder->bytes.left) {
        return false;
    }
    void *items = size != 0 ? pg_arena_zeroed(decoder->arena, (size_t)size, item->size) : NULL;
    *list = (pg_list){items, size};
    return size == 0 || pg_decode(decoder, item, items, (size_t)size);
}

bool pg_decode(pg_decoder *decoder, const pg_type *type, void *values, size_t count) {
    if (type->parts == NULL) {
        return decode_scalars(decoder, type, values, count);
    }
    bool valid = true;
    for (size_t i = 0; i < count && valid; i++) {
        char *value = (char *)values + i * type->size;
        if (type->kind == PG_LIST) {
            valid = decode_list(decoder, type->parts[0], (pg_list *)value);
        }
        for (int part = 0; type->kind == PG_TUPLE && part < type->count && valid; part++) {
            valid = pg_decode(decoder, type->parts[part], value + type->offsets[part], 1);
        }
    }
    return valid;
}
