/* Text to values, by descent over the type, so the depth is the type's and never the text's.
 * The outermost brackets may be left out, as in -p sources=1,2,3. */
#include "io/text.h"

#include <math.h>

typedef struct {
    pg_span rest;
    const pg_vertex_finder *vertices;
    pg_arena *arena;
    pg_buffer *problem; /* left as it is on a fault of punctuation */
} parser;

static bool refuse(const parser *from, pg_span text, const char *reason) {
    pg_buffer_printf(from->problem, "%s %s", pg_span_excerpt(text).text, reason);
    return false;
}

static bool parse_bool(const parser *from, pg_span text, bool *value) {
    *value = pg_span_among(text, "true t yes y 1");
    return *value || pg_span_among(text, "false f no n 0") ||
           refuse(from, text, "is not a bool: write true or false");
}

static bool parse_int(const parser *from, pg_span text, pg_int *value) {
    double number = 0;
    if (pg_parse_integer(text, value)) {
        return true;
    }
    if (!pg_parse_float(text, &number) || number != floor(number)) {
        return refuse(from, text, "is not an int");
    }
    *value = number < 0 ? PG_INT_NEG_INF : PG_INT_INF;
    return isinf(number) ||
           refuse(from, text, "is not an int: write up to 64 bits, in plain digits");
}

static bool find_vertex(const parser *from, pg_span id, pg_vertex *value) {
    const pg_vertex_finder *vertices = from->vertices;
    int64_t number = 0;
    if (!vertices->named && !pg_parse_integer(id, &number)) {
        return refuse(from, id, "is not a vertex of this graph, whose ids are integers");
    }
    if (vertices->find(vertices->context, id, number, value)) {
        return true;
    }
    return refuse(from, id,
                  vertices->named && pg_parse_integer(id, &number)
                      ? "is not a vertex of this graph, whose ids are names; if the file writes "
                        "numbers as 7.0 or 007, give --ids numbers"
                      : "is not a vertex of this graph");
}

/* The size of the quoted text that starts `text`, with its quotes; 0 if there is none. */
static size_t quoted_size(pg_span text) {
    if (text.size == 0 || text.at[0] != '"') {
        return 0;
    }
    for (size_t i = 1; i < text.size; i++) {
        if (text.at[i] == '"' && (++i == text.size || text.at[i] != '"')) {
            return i;
        }
    }
    return 0;
}

static bool find_quoted_vertex(const parser *from, pg_span text, pg_vertex *value) {
    pg_buffer name = {0};
    for (size_t i = 1; i + 1 < text.size; i += text.at[i] == '"' ? 2 : 1) {
        pg_buffer_put(&name, text.at + i, 1);
    }
    bool found = find_vertex(from, (pg_span){pg_buffer_text(&name), name.size}, value);
    pg_buffer_free(&name);
    return found;
}

static bool parse_vertex(const parser *from, pg_span text, pg_vertex *value) {
    if (text.size > 0 && quoted_size(text) == text.size) {
        return find_quoted_vertex(from, text, value);
    }
    bool infinite = from->vertices->named ? pg_spells_infinity(text)
                                          : pg_span_among(text, "inf -inf infinity -infinity");
    if (infinite) {
        *value = text.at[0] == '-' ? PG_VERTEX_NEG_INF : PG_VERTEX_INF;
        return true;
    }
    return find_vertex(from, text, value);
}

static bool parse_scalar(const parser *from, pg_kind kind, pg_span text, void *value) {
    if (kind == PG_VERTEX) {
        return parse_vertex(from, from->vertices->named ? text : pg_span_trim(text), value);
    }
    text = pg_span_trim(text);
    if (kind == PG_FLOAT) {
        return pg_parse_float(text, value) || refuse(from, text, "is not a float");
    }
    return kind == PG_BOOL ? parse_bool(from, text, value) : parse_int(from, text, value);
}

static bool take(parser *from, char mark) {
    from->rest = pg_span_trim(from->rest);
    bool found = from->rest.size > 0 && from->rest.at[0] == mark;
    from->rest = pg_span_from(from->rest, found);
    return found;
}

static pg_span take_scalar_text(parser *from) {
    pg_span rest = pg_span_trim(from->rest);
    size_t size = quoted_size(rest);
    while (size < rest.size && rest.at[size] != ',' && rest.at[size] != ')' &&
           rest.at[size] != ']') {
        size++;
    }
    from->rest = pg_span_from(rest, size);
    return pg_span_trim((pg_span){rest.at, size});
}

static bool parse_part(parser *from, const pg_type *type, void *value);

static bool parse_members(parser *from, const pg_type *type, char *tuple) {
    memset(tuple, 0, type->size);
    for (int i = 0; i < type->count; i++) {
        if ((i > 0 && !take(from, ',')) ||
            !parse_part(from, type->parts[i], tuple + type->offsets[i])) {
            return false;
        }
    }
    return true;
}

static bool parse_items(parser *from, const pg_type *item, pg_list *list) {
    *list = (pg_list){0};
    pg_span rest = pg_span_trim(from->rest);
    if (rest.size == 0 || rest.at[0] == ']') {
        return true;
    }
    pg_buffer items = {0};
    bool valid = true;
    do {
        valid = parse_part(from, item, pg_buffer_extend(&items, item->size));
        list->size++;
    } while (valid && take(from, ','));
    list->items = memcpy(pg_arena_take(from->arena, items.size), items.data, items.size);
    pg_buffer_free(&items);
    return valid;
}

static bool parse_contents(parser *from, const pg_type *type, void *value) {
    return type->kind == PG_TUPLE ? parse_members(from, type, value)
                                  : parse_items(from, type->parts[0], value);
}

static bool parse_part(parser *from, const pg_type *type, void *value) {
    if (type->parts == NULL) {
        pg_span text = take_scalar_text(from);
        return text.size > 0 && parse_scalar(from, type->kind, text, value);
    }
    if (type->kind == PG_TUPLE && take(from, '(')) {
        return parse_contents(from, type, value) && take(from, ')');
    }
    /* JSON writes tuples this way too. */
    return take(from, '[') && parse_contents(from, type, value) && take(from, ']');
}

bool pg_parse_value(const pg_type *type, pg_span text, const pg_vertex_finder *vertices,
                    void *value, pg_arena *arena, pg_buffer *problem) {
    parser from = {pg_span_trim(text), vertices, arena, problem};
    if (type->kind == PG_VERTEX && vertices->named && pg_spells_infinity(text) &&
        vertices->find(vertices->context, text, 0, value)) {
        return true;
    }
    if (type->parts == NULL) {
        return parse_scalar(&from, type->kind, text, value);
    }
    size_t said = problem->size;
    bool bracketed = pg_span_starts_with(from.rest, "[") ||
                     (type->kind == PG_TUPLE && pg_span_starts_with(from.rest, "("));
    bool valid = bracketed ? parse_part(&from, type, value) : parse_contents(&from, type, value);
    if (valid && pg_span_trim(from.rest).size == 0) {
        return true;
    }
    if (problem->size == said) {
        refuse(&from, text, "is not of the form ");
        pg_type_describe(type, problem);
    }
    return false;
}
