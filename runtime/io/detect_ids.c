/* The header and columns of a vertex file or an attribute file, whose first column is an id. A
 * first row that is merely wrong must stay a row, and give its error, so a header has to show
 * itself by its words. */
#include "io/column_names.h"
#include "io/sample.h"
#include "io/text.h"

static bool is_integer(pg_span cell) {
    int64_t number = 0;
    return pg_parse_integer(cell, &number);
}

static bool find_any(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    (void)context, (void)id, (void)number;
    *vertex = 0;
    return true;
}

static bool is_value(pg_detection *file, pg_span cell) {
    const pg_request *request = file->request;
    const pg_vertex_finder finder = {.find = find_any, .named = request->named};
    pg_buffer problem = {0};
    void *value = pg_arena_take(&file->scratch, request->type->size);
    bool valid = pg_parse_value(request->type, cell, &finder, value, &file->scratch, &problem);
    pg_buffer_free(&problem);
    return valid;
}

static bool has_vertex_header(const pg_detection *file) {
    pg_span first = pg_row_cell(&file->rows[0].row, 0);
    if (pg_names_an_id(first)) {
        return true;
    }
    /* A word over integers, beside a graph of integers. */
    for (size_t i = 1; i < file->count; i++) {
        if (!is_integer(pg_row_cell(&file->rows[i].row, 0))) {
            return false;
        }
    }
    return file->count > 1 && first.size > 0 && !pg_is_digit(first.at[0]) && !is_integer(first) &&
           file->first != NULL && file->first->name_row == 0 &&
           file->request->options.ids != PG_IDS_NAMES;
}

static bool has_value_header(pg_detection *file) {
    const pg_row *row = &file->rows[0].row;
    pg_span id = pg_row_cell(row, 0);
    pg_span value = pg_row_cell(row, 1);
    bool names_value =
        pg_find_column(row, pg_span_of(file->request->field)) > 0 || pg_span_is(value, "value");
    if (is_integer(id) || row->count < 2) {
        return false;
    }
    if (pg_names_an_id(id)) {
        return names_value || !is_value(file, value);
    }
    return (names_value || !file->request->named) && !is_value(file, value);
}

static bool choose_value_column(pg_detection *file, const pg_sampled *header) {
    pg_layout *layout = file->layout;
    const char *field = file->request->field;
    int column = pg_find_column(&header->row, pg_span_of(field));
    if (column <= 0 && header->row.count > 2) {
        return pg_detection_fail(
            file, layout->header_line,
            "the header %s has several columns of values, and none is named %s",
            pg_span_excerpt(header->text).text, field);
    }
    layout->columns[PG_VALUE] = column > 0 ? column : 1;
    layout->most_cells = layout->width = header->row.count;
    return true;
}

bool pg_detect_id_columns(pg_detection *file) {
    pg_layout *layout = file->layout;
    const bool values = layout->role == PG_VALUE_FILE;
    if (values) {
        pg_kind kind = file->request->type->kind;
        layout->numeric = kind == PG_INT || kind == PG_FLOAT;
    } else {
        layout->columns[PG_VALUE] = PG_NONE;
    }
    if (file->count > 0 &&
        (values ? has_value_header(file)
                : file->request->options.header != PG_HEADER_NO && has_vertex_header(file))) {
        const pg_sampled header = file->rows[0];
        pg_sample_drop_header(file, 0, header.row.count > 1);
        return !values || choose_value_column(file, &header);
    }
    if (values) {
        const pg_layout *first = file->first;
        layout->columns[PG_VALUE] = first != NULL ? first->columns[PG_VALUE] : 1;
        layout->most_cells = first != NULL ? first->most_cells : 2;
    }
    return true;
}
