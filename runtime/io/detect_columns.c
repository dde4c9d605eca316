/* Which columns of an edge list hold the source, target and weight, where no option says. */
#include "io/column_names.h"
#include "io/sample.h"

/* Such as u and v, or node1 and node2. */
static bool are_twins(pg_span a, pg_span b) {
    size_t differences = 0;
    for (size_t i = 0; a.size == b.size && i < a.size; i++) {
        differences += a.at[i] != b.at[i];
    }
    return differences == 1;
}

/* `columns` are those that the header names. */
static bool numbers_its_rows(const pg_row *header, const int *columns) {
    if (header->count < 3 || columns[PG_SOURCE] == 0 || columns[PG_TARGET] == 0 ||
        (columns[PG_SOURCE] == PG_NONE && columns[PG_TARGET] == 1) || columns[PG_WEIGHT] == 2) {
        return false;
    }
    pg_span first = header->cells[0];
    return pg_names_row_numbers(first) || pg_span_among(first, "edge_id edgeid eid") ||
           (pg_span_among(first, "id index edge row") &&
            (columns[PG_SOURCE] > 0 || are_twins(header->cells[1], header->cells[2])));
}

/* For a header that does not name both ends: they are the columns `first` and the next. */
static bool take_in_order(pg_detection *file, const pg_row *header, int first) {
    int *columns = file->layout->columns;
    bool weight_first = pg_span_is(pg_row_cell(header, 0), "weight") ||
                        pg_span_is(pg_row_cell(header, 1), "weight");
    if (columns[PG_SOURCE] > first ||
        (columns[PG_TARGET] != PG_NONE && columns[PG_TARGET] != first + 1) || weight_first) {
        return pg_detection_fail(file, file->layout->header_line,
                                 "the header has no column for the %s of an edge; name the "
                                 "columns with --columns A,B[,W]",
                                 columns[PG_SOURCE] == PG_NONE ? "source" : "target");
    }
    file->layout->lists_vertices = first == 0 && columns[PG_TARGET] == PG_NONE &&
                                   pg_span_among(pg_row_cell(header, 0), "id vertex node name");
    columns[PG_SOURCE] = first;
    columns[PG_TARGET] = first + 1;
    columns[PG_WEIGHT] = columns[PG_WEIGHT] > first + 1 ? columns[PG_WEIGHT] : PG_NONE;
    return true;
}

bool pg_detect_named_columns(pg_detection *file, const pg_row *header) {
    int *columns = file->layout->columns;
    const bool named = pg_name_columns(header, columns) != PG_UNNAMED;
    const int first = numbers_its_rows(header, columns), third = first + 2;
    if (!named && !take_in_order(file, header, first)) {
        return false;
    }
    if (columns[PG_WEIGHT] == PG_NONE && columns[PG_SOURCE] < third && columns[PG_TARGET] < third &&
        !pg_names_no_weight(pg_row_cell(header, third)) &&
        pg_sample_is_numeric(file, 0, third + pg_sample_has_row_names(file, header))) {
        columns[PG_WEIGHT] = third;
    }
    return true;
}

bool pg_detect_plain_columns(pg_detection *file) {
    pg_layout *layout = file->layout;
    for (size_t i = 0; i < file->count; i++) {
        const pg_sampled *each = &file->rows[i];
        if (each->row.count > 2 && pg_span_among(each->row.cells[1], "-> --> -- => <->")) {
            return pg_detection_fail(file, each->start.lines + 1,
                                     "%s stands where the target should; to read the ids on its "
                                     "two sides, give --columns 1,3",
                                     pg_span_excerpt(each->row.cells[1]).text);
        }
        if (layout->dictionary ? memmem(each->text.at, each->text.size, "'weight':", 9) != NULL
                               : each->row.count > 2) {
            layout->columns[PG_WEIGHT] = 2;
        }
        layout->ragged |= !layout->dictionary && layout->format == PG_FORMAT_EDGES &&
                          each->row.count != layout->width;
    }
    /* A weight further down must not be dropped without a word. */
    if (layout->columns[PG_WEIGHT] == PG_NONE && !layout->dictionary &&
        file->request->options.weights) {
        layout->most_cells = 2;
    }
    return true;
}
