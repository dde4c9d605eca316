/* The header and columns of a vertex file or an attribute file. A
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

/* Whether the graph's ids are known to be integers. */
static bool has_integer_ids(const pg_detection *file) {
    if (file->layout->role == PG_VALUE_FILE) {
        return !file->request->named;
    }
    return file->first != NULL && file->first->name_row == 0 &&
           file->request->options.ids != PG_IDS_NAMES;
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
           has_integer_ids(file);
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

/* Where the first row is a header that puts the ids in a later column, that column; else 0. */
static int find_later_id_column(const pg_detection *file) {
    const pg_row *header = &file->rows[0].row, *row = &file->rows[file->count > 1].row;
    const pg_span first = pg_row_cell(header, 0);
    const bool integers = has_integer_ids(file), values = file->layout->role == PG_VALUE_FILE;
    const int value = values ? pg_find_column(header, pg_span_of(file->request->field)) : PG_NONE;
    if (is_integer(first) || (values && value == PG_NONE && header->count < 3)) {
        return 0;
    }
    const bool ruled_out =
        pg_names_row_numbers(first) || value == 0 || (integers && !is_integer(pg_row_cell(row, 0)));
    for (int column = 1; column < header->count && column < PG_MOST_COLUMNS; column++) {
        pg_span name = header->cells[column];
        bool integer = is_integer(pg_row_cell(row, column));
        /* Beside a first column that could be the ids, a name or a user is an attribute. */
        bool fits = ruled_out
                        ? pg_names_an_id(name) && (integer || !integers)
                        : pg_span_is(name, "id") && !pg_names_an_id(first) && integer == integers;
        if (fits && column != value) {
            return column;
        }
    }
    return 0;
}

static bool choose_value_column(pg_detection *file, const pg_sampled *header) {
    pg_layout *layout = file->layout;
    const char *field = file->request->field;
    const int id = layout->columns[PG_ID], count = header->row.count;
    const int skipped = id > 0 && pg_names_row_numbers(header->row.cells[0]);
    const int column = pg_find_column(&header->row, pg_span_of(field));
    const bool named = column != PG_NONE && column != id;
    if (!named && count - skipped > 2) {
        return pg_detection_fail(
            file, layout->header_line,
            "the header %s has several columns of values, and none is named %s",
            pg_span_excerpt(header->text).text, field);
    }
    layout->columns[PG_VALUE] = named ? column : id == skipped ? id + 1 : skipped;
    layout->most_cells = layout->width = count;
    return true;
}

static bool take_header(pg_detection *file, int id_column) {
    pg_layout *layout = file->layout;
    const bool values = layout->role == PG_VALUE_FILE;
    const pg_sampled header = file->rows[0];
    pg_sample_drop_header(file, 0, header.row.count > 1);
    layout->columns[PG_ID] = id_column;
    if (values && !choose_value_column(file, &header)) {
        return false;
    }
    if (pg_sample_has_row_names(file, &header.row) && header.text.at[0] == '"') {
        layout->columns[PG_ID]++;
        layout->columns[PG_VALUE] += values;
        layout->most_cells = layout->width = header.row.count + 1;
    }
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
    if (file->count > 0 && file->request->options.header != PG_HEADER_NO) {
        const int later = find_later_id_column(file);
        if (later > 0 || (values ? has_value_header(file) : has_vertex_header(file))) {
            return take_header(file, later);
        }
    }
    if (values) {
        const pg_layout *first = file->first;
        if (first != NULL) {
            memcpy(layout->columns, first->columns, sizeof layout->columns);
        }
        layout->most_cells = first != NULL ? first->most_cells : 2;
    }
    return true;
}
