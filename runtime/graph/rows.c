/* Rows are made a batch at a time. Finite numbers and integer ids, which nearly all cells are, are
 * first spelled column by column into cells of one size, so that none waits for the length of the
 * one before it. The cells are then joined, and any other value takes the way through io/text.h. */
#include "graph/rows.h"

#include "core/memory.h"
#include "graph/ids.h"
#include "io/text.h"

#include <stdlib.h>

enum { BATCH = 64, LONGEST_NUMBER = 32 };

struct pg_cells {
    uint8_t sizes[BATCH]; /* 0 where the value is no plain number */
    char text[BATCH][PG_NUMBER_ROOM];
};

pg_rows pg_rows_create(const pg_graph *graph, int count, pg_column *const *columns,
                       char separator) {
    pg_rows rows = {graph,
                    count,
                    columns,
                    separator,
                    pg_alloc((size_t)count, sizeof(pg_labels *)),
                    pg_alloc((size_t)count + 1, sizeof(pg_cells))};
    for (int i = 0; i < count; i++) {
        rows.labels[i] = pg_labels_create(graph);
    }
    return rows;
}

void pg_rows_free(pg_rows *rows) {
    for (int i = 0; i < rows->count; i++) {
        pg_labels_free(rows->labels[i]);
    }
    free(rows->labels);
    free(rows->cells);
}

PG_INLINE void put_char(pg_buffer *out, char character) {
    *(char *)pg_buffer_extend(out, 1) = character;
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
    for (int i = 0; i < rows->count; i++) {
        const pg_column *column = rows->columns[i];
        if (pg_labels_needed(rows->graph, column->type)) {
            pg_labels_note(rows->labels[i], column->type, pg_column_at(column, from),
                           (size_t)(to - from));
            pg_labels_fetch(rows->labels[i]);
        }
    }
}

PG_INLINE bool is_finite(pg_vertex vertex) {
    return vertex != PG_VERTEX_INF && vertex != PG_VERTEX_NEG_INF;
}

/* The last number that was spelled in full. */
typedef struct {
    int row; /* -1 for none */
    int64_t number;
} Model;

/* Ids ascend and labels repeat, so a number often differs from the model in two digits at most. */
PG_INLINE void spell_integer(pg_cells *cells, int row, int64_t number, Model *model) {
    char *text = cells->text[row];
    const bool same_hundred = number >= 100 && number / 100 == model->number / 100;
    if (model->row < 0 || !(same_hundred || number == model->number)) {
        cells->sizes[row] = (uint8_t)(pg_put_integer(text, number) - text);
        *model = (Model){row, number};
        return;
    }
    const uint8_t size = cells->sizes[row] = cells->sizes[model->row];
    memcpy(text, cells->text[model->row], LONGEST_NUMBER);
    if (same_hundred) {
        const unsigned last_two = (unsigned)((uint64_t)number % 100);
        text[size - 2] = (char)('0' + last_two / 10);
        text[size - 1] = (char)('0' + last_two % 10);
    }
}

static void spell_column(const pg_rows *rows, int index, pg_slot from, int count) {
    const pg_kind kind = rows->columns[index]->type->kind;
    const pg_vertex *vertices = pg_column_at(rows->columns[index], from);
    const pg_int *ints = pg_column_at(rows->columns[index], from);
    const double *floats = pg_column_at(rows->columns[index], from);
    pg_cells *cells = &rows->cells[index];
    Model model = {.row = -1};
    memset(cells->sizes, 0, sizeof cells->sizes);
    for (int row = 0; row < count; row++) {
        if (kind == PG_FLOAT) {
            char *text = cells->text[row];
            cells->sizes[row] = (uint8_t)(pg_put_float(text, floats[row]) - text);
        } else if (kind == PG_INT && ints[row] != PG_INT_INF && ints[row] != PG_INT_NEG_INF) {
            spell_integer(cells, row, ints[row], &model);
        } else if (kind == PG_VERTEX && !rows->graph->named && is_finite(vertices[row])) {
            spell_integer(cells, row, pg_labels_number(rows->labels[index], vertices[row]), &model);
        }
    }
}

static void spell_ids(const pg_rows *rows, pg_slot from, int count) {
    const pg_graph *graph = rows->graph;
    Model model = {.row = -1};
    for (int row = 0; row < count && !graph->named; row++) {
        spell_integer(&rows->cells[rows->count], row,
                      pg_ids_number(graph->ids, graph->first + from + row), &model);
    }
}

static void put_name(const pg_rows *rows, pg_slot slot, pg_buffer *out) {
    const size_t start = out->size;
    pg_graph_label(rows->graph, slot, out);
    pg_finish_cell(out, start, rows->separator, true);
}

static void put_any(const pg_rows *rows, int index, pg_slot slot, pg_buffer *out) {
    const pg_type *type = rows->columns[index]->type;
    const void *value = pg_column_at(rows->columns[index], slot);
    const pg_vertex_writer writer = {pg_labels_put, rows->labels[index], rows->graph->named};
    const size_t start = out->size;
    pg_format_value(type, value, &writer, out);
    if (type->kind == PG_VERTEX ? is_finite(*(const pg_vertex *)value) : type->parts != NULL) {
        pg_finish_cell(out, start, rows->separator, type->kind == PG_VERTEX);
    }
}

static void join_cells(const pg_rows *rows, pg_slot from, int count, pg_buffer *out) {
    const pg_rows r = *rows;
    const size_t room = ((size_t)r.count + 1) * sizeof(pg_cells);
    char *at = pg_buffer_reserve(out, room);
    for (int row = 0; row < count; row++) {
        for (int index = -1; index < r.count; index++) {
            const pg_cells *cells = &r.cells[index < 0 ? r.count : index];
            const size_t size = cells->sizes[row];
            memcpy(at, cells->text[row], LONGEST_NUMBER);
            at += size;
            if (size == 0) {
                out->size = (size_t)(at - out->data);
                if (index < 0) {
                    put_name(rows, from + row, out);
                } else {
                    put_any(rows, index, from + row, out);
                }
                at = pg_buffer_reserve(out, room);
            }
            *at++ = r.separator;
        }
        at[-1] = '\n';
    }
    out->size = (size_t)(at - out->data);
}

void pg_rows_format(const pg_rows *rows, pg_slot from, pg_slot to, pg_buffer *out) {
    fetch_labels(rows, from, to);
    while (from < to) {
        const int count = to - from < BATCH ? to - from : BATCH;
        spell_ids(rows, from, count);
        for (int index = 0; index < rows->count; index++) {
            spell_column(rows, index, from, count);
        }
        join_cells(rows, from, count, out);
        from += count;
    }
}
