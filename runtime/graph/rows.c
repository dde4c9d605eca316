/* Finite numbers and integer ids, which nearly all cells are, go straight into the text. Anything
 * else takes the general way through io/text.h. */
#include "graph/rows.h"

#include "graph/ids.h"
#include "io/text.h"

PG_INLINE void put_char(pg_buffer *out, char character) {
    *(char *)pg_buffer_extend(out, 1) = character;
}

PG_INLINE const void *cell_at(const pg_column *column, pg_slot slot) {
    return (const char *)column->data + (size_t)slot * column->type->size;
}

void pg_rows_header(const pg_rows *rows, pg_buffer *out) {
    pg_buffer_puts(out, "vertex");
    for (int i = 0; i < rows->count; i++) {
        put_char(out, rows->separator);
        pg_buffer_puts(out, rows->columns[i]->name);
    }
    put_char(out, '\n');
}

static void fetch_labels(const pg_rows *rows, pg_slot from, pg_slot to) {
    bool needed = false;
    for (int i = 0; i < rows->count; i++) {
        needed = needed || pg_labels_needed(rows->graph, rows->columns[i]->type);
    }
    if (!needed) {
        return;
    }
    for (pg_slot slot = from; slot < to; slot++) {
        for (int i = 0; i < rows->count; i++) {
            pg_labels_note(rows->labels, rows->columns[i]->type, cell_at(rows->columns[i], slot));
        }
    }
    pg_labels_fetch(rows->labels);
}

PG_INLINE bool is_finite_vertex(const pg_type *type, const void *value) {
    return type->kind == PG_VERTEX && *(const pg_vertex *)value != PG_VERTEX_INF &&
           *(const pg_vertex *)value != PG_VERTEX_NEG_INF;
}

PG_INLINE bool is_finite_int(const pg_type *type, const void *value) {
    return type->kind == PG_INT && *(const pg_int *)value != PG_INT_INF &&
           *(const pg_int *)value != PG_INT_NEG_INF;
}

PG_INLINE void put_cell(const pg_rows *rows, const pg_type *type, const void *value,
                        pg_buffer *out) {
    const bool vertex = is_finite_vertex(type, value);
    if (vertex && !rows->graph->named) {
        pg_labels_put(rows->labels, *(const pg_vertex *)value, out);
    } else if (is_finite_int(type, value)) {
        pg_put_id(*(const pg_int *)value, out);
    } else {
        const pg_vertex_writer writer = {pg_labels_put, rows->labels, rows->graph->named};
        const size_t start = out->size;
        pg_format_value(type, value, &writer, out);
        if (vertex || type->parts != NULL) {
            pg_finish_cell(out, start, rows->separator, vertex);
        }
    }
}

void pg_rows_format(const pg_rows *rows, pg_slot from, pg_slot to, pg_buffer *out) {
    const pg_graph *graph = rows->graph;
    fetch_labels(rows, from, to);
    for (pg_slot slot = from; slot < to; slot++) {
        const size_t start = out->size;
        pg_graph_label(graph, slot, out);
        if (graph->named) {
            pg_finish_cell(out, start, rows->separator, true);
        }
        for (int i = 0; i < rows->count; i++) {
            put_char(out, rows->separator);
            put_cell(rows, rows->columns[i]->type, cell_at(rows->columns[i], slot), out);
        }
        put_char(out, '\n');
    }
}
