/* Values to text. One walk over the type serves results and JSON, which differ only in brackets
 * and in what is quoted. A name is appended bare and quoted afterwards, in place, since few need
 * it. */
#include "io/text.h"

#include "io/pack.h"

#include <math.h>

typedef struct {
    const pg_vertex_writer *vertices;
    bool json;
    pg_buffer *out;
} printer;

static pg_span text_from(const pg_buffer *out, size_t start) {
    return pg_span_from((pg_span){out->data, out->size}, start);
}

/* Puts the text from `start` in double quotes, and doubles those in it. */
static void quote(pg_buffer *out, size_t start) {
    size_t from = out->size;
    size_t added = 2;
    for (size_t i = start; i < from; i++) {
        added += out->data[i] == '"';
    }
    char *to = (char *)pg_buffer_extend(out, added) + added;
    *--to = '"';
    while (from > start) {
        char character = out->data[--from];
        *--to = character;
        if (character == '"') {
            *--to = '"';
        }
    }
    *--to = '"';
}

static bool has_outer_blank(pg_span text) {
    return text.size > 0 && (pg_is_blank(text.at[0]) || pg_is_blank(text.at[text.size - 1]));
}

bool pg_spells_infinity(pg_span name) {
    return pg_span_equal(name, pg_span_of("inf")) || pg_span_equal(name, pg_span_of("-inf"));
}

static void put_infinity(const printer *to, bool negative) {
    const char *mark = to->json ? "\"" : "";
    pg_buffer_puts(to->out, mark);
    pg_buffer_puts(to->out, negative ? "-inf" : "inf");
    pg_buffer_puts(to->out, mark);
}

static void put_vertex(const printer *to, pg_vertex vertex, bool nested) {
    if (vertex == PG_VERTEX_INF || vertex == PG_VERTEX_NEG_INF) {
        put_infinity(to, vertex < 0);
        return;
    }
    size_t start = to->out->size;
    to->vertices->label(to->vertices->context, vertex, to->out);
    if (!to->vertices->named) {
        return;
    }
    pg_span name = text_from(to->out, start);
    if (to->json) {
        pg_buffer string = {0};
        pg_format_json_string(name, &string);
        to->out->size = start;
        pg_buffer_put(to->out, string.data, string.size);
        pg_buffer_free(&string);
    } else if (nested && (pg_spells_infinity(name) || pg_span_holds(name, ",()[]\"") ||
                          has_outer_blank(name))) {
        quote(to->out, start);
    }
}

static void put_int(const printer *to, pg_int value) {
    if (value == PG_INT_INF || value == PG_INT_NEG_INF) {
        put_infinity(to, value < 0);
    } else {
        char *room = pg_buffer_reserve(to->out, PG_NUMBER_ROOM);
        to->out->size += (size_t)(pg_put_integer(room, value) - room);
    }
}

static void put_float(const printer *to, double value) {
    if (isinf(value)) {
        put_infinity(to, value < 0);
    } else {
        char *room = pg_buffer_reserve(to->out, PG_NUMBER_ROOM);
        to->out->size += (size_t)(pg_put_float(room, value) - room);
    }
}

static void put_value(const printer *to, const pg_type *type, const void *value, bool nested);

static void put_tuple(const printer *to, const pg_type *type, const char *tuple) {
    pg_buffer_put(to->out, to->json ? "[" : "(", 1);
    for (int i = 0; i < type->count; i++) {
        pg_buffer_put(to->out, ",", i > 0);
        put_value(to, type->parts[i], tuple + type->offsets[i], true);
    }
    pg_buffer_put(to->out, to->json ? "]" : ")", 1);
}

static void put_list(const printer *to, const pg_type *item, const pg_list *list) {
    pg_buffer_put(to->out, "[", 1);
    for (int64_t i = 0; i < list->size; i++) {
        pg_buffer_put(to->out, ",", i > 0);
        put_value(to, item, (const char *)list->items + (size_t)i * item->size, true);
    }
    pg_buffer_put(to->out, "]", 1);
}

static void put_value(const printer *to, const pg_type *type, const void *value, bool nested) {
    switch (type->kind) {
    case PG_BOOL:
        pg_buffer_puts(to->out, *(const bool *)value ? "true" : "false");
        break;
    case PG_VERTEX:
        put_vertex(to, *(const pg_vertex *)value, nested);
        break;
    case PG_INT:
        put_int(to, *(const pg_int *)value);
        break;
    case PG_FLOAT:
        put_float(to, *(const double *)value);
        break;
    case PG_TUPLE:
        put_tuple(to, type, value);
        break;
    case PG_LIST:
        put_list(to, type->parts[0], value);
        break;
    }
}

void pg_format_value(const pg_type *type, const void *value, const pg_vertex_writer *vertices,
                     pg_buffer *out) {
    put_value(&(printer){vertices, false, out}, type, value, false);
}

void pg_format_json(const pg_type *type, const void *value, const pg_vertex_writer *vertices,
                    pg_buffer *out) {
    put_value(&(printer){vertices, true, out}, type, value, false);
}

void pg_format_json_string(pg_span text, pg_buffer *out) {
    pg_buffer_puts(out, "\"");
    while (text.size > 0) {
        size_t size = pg_span_character_size(text);
        unsigned char first = (unsigned char)text.at[0];
        if (size == 0) {
            pg_buffer_puts(out, "\\ufffd");
        } else if (first < ' ') {
            pg_buffer_printf(out, "\\u%04x", first);
        } else {
            pg_buffer_put(out, "\\", first == '"' || first == '\\');
            pg_buffer_put(out, text.at, size);
        }
        text = pg_span_from(text, size > 0 ? size : 1);
    }
    pg_buffer_puts(out, "\"");
}

char pg_separator_for(const char *path) {
    return path != NULL && pg_span_ends_with(pg_unpacked_name(path), ".csv") ? ',' : '\t';
}

/* A signed number is left alone: a spreadsheet does not run it. */
static bool is_formula(pg_span text) {
    double number = 0;
    return text.size > 0 && pg_span_holds((pg_span){text.at, 1}, "=+-@\t\r") &&
           !(pg_parse_float(text, &number) && isfinite(number));
}

/* Besides what any reader needs: what ours would trim, or take for a comment. */
static bool needs_quotes(pg_span text, char separator) {
    bool special = false;
    for (size_t i = 0; i < text.size; i++) {
        char character = text.at[i];
        special |=
            character == separator || character == '"' || character == '\n' || character == '\r';
    }
    return special || has_outer_blank(text) ||
           (text.size > 0 && (text.at[0] == '#' || text.at[0] == '%'));
}

void pg_finish_cell(pg_buffer *out, size_t start, char separator, bool name) {
    if (name && separator == ',' && is_formula(text_from(out, start))) {
        pg_buffer_extend(out, 1);
        memmove(out->data + start + 1, out->data + start, out->size - start - 1);
        out->data[start] = '\'';
    }
    if (needs_quotes(text_from(out, start), separator)) {
        quote(out, start);
    }
}
