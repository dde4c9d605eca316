/* A row of cells, in any dialect. This is the definition of what is read, and the source of every
 * message about a row; scan_fast.c only takes short cuts to the same result. */
#include "io/decimal_comma.h"
#include "io/scan.h"

static bool refuse_width(pg_scan *scan, pg_span text) {
    const pg_layout *layout = scan->layout;
    pg_excerpt row = pg_span_excerpt(text);
    const char *separators = pg_separator_name(layout->dialect.separator);
    if (layout->vertices != PG_NONE) {
        const char *tag = layout->tag == 'a' ? "a " : layout->tag == 'e' ? "e " : "";
        bool weight = layout->least_cells > layout->columns[PG_TARGET] + 1;
        return pg_scan_fail(scan, "expected '%ssource target%s', but found %s", tag,
                            weight ? " weight" : "", row.text);
    }
    if (scan->row.count < layout->least_cells) {
        return pg_scan_fail(scan, "expected %s in %d columns separated by %s, but found %s",
                            layout->role == PG_EDGE_FILE ? "a source and a target"
                                                         : "an id and a value",
                            layout->least_cells, separators, row.text);
    }
    if (layout->role == PG_EDGE_FILE && layout->header_size == 0 && layout->most_cells == 2) {
        return pg_scan_fail(scan,
                            "the row %s has a weight, but the first rows have none; give "
                            "each row one, or ignore them with --columns 1,2",
                            row.text);
    }
    return pg_scan_fail(scan,
                        "the row %s has %d cells, and the table has %d columns; a cell "
                        "with %s in it needs double quotes",
                        row.text, scan->row.count, layout->most_cells, separators);
}

static bool take_id(pg_scan *scan, int end, const pg_id_column *ids, size_t index) {
    const pg_layout *layout = scan->layout;
    int column = layout->columns[end];
    pg_span text = scan->row.cells[column];
    if (text.size == 0) {
        const char *what = layout->role != PG_EDGE_FILE ? "id"
                           : end == PG_SOURCE           ? "source"
                                                        : "target";
        return pg_scan_fail(scan, "the %s (column %d) is empty", what, column + 1);
    }
    return pg_scan_id(scan, text, ids, index);
}

static bool settle_decimal_mark(pg_scan *scan, pg_span *number) {
    if (!scan->layout->decimal_comma) {
        return true;
    }
    if (pg_may_group_thousands(*number, '.')) {
        return pg_scan_fail(scan,
                            "the point in %s may mark thousands, since this file is read with "
                            "decimal commas; write numbers as 1234,5, with no other marks",
                            pg_span_excerpt(*number).text);
    }
    *number = pg_with_decimal_point(*number, scan->scratch);
    return true;
}

static pg_span dictionary_weight(pg_span text) {
    static const char key[] = "'weight':";
    const char *found = memmem(text.at, text.size, key, sizeof key - 1);
    if (found == NULL) {
        return pg_span_of("");
    }
    found += sizeof key - 1;
    const char *end = pg_find_either(found, text.at + text.size, ',', '}');
    return pg_span_trim((pg_span){found, (size_t)(end - found)});
}

static bool take_edge(pg_scan *scan, pg_span text) {
    const pg_layout *layout = scan->layout;
    pg_batch *batch = scan->batch;
    if (!take_id(scan, PG_SOURCE, &batch->source, batch->edges) ||
        !take_id(scan, PG_TARGET, &batch->target, batch->edges)) {
        return false;
    }
    if (layout->weighted) {
        pg_span cell = layout->dictionary ? dictionary_weight(text)
                                          : pg_row_cell(&scan->row, layout->columns[PG_WEIGHT]);
        if (!settle_decimal_mark(scan, &cell) ||
            !pg_scan_weight(scan, cell, &batch->weights[batch->edges])) {
            return false;
        }
    } else if (batch->weights != NULL) {
        batch->weights[batch->edges] = 1;
    }
    batch->edges++;
    return true;
}

static bool take_vertex(pg_scan *scan) {
    const pg_layout *layout = scan->layout;
    pg_batch *batch = scan->batch;
    if (!take_id(scan, PG_ID, &batch->vertex, batch->vertices)) {
        return false;
    }
    if (layout->role == PG_VALUE_FILE) {
        pg_span cell = pg_row_cell(&scan->row, layout->columns[PG_VALUE]);
        if (!settle_decimal_mark(scan, &cell)) {
            return false;
        }
        batch->values[batch->vertices] = cell;
        batch->places[batch->vertices] = scan->place + scan->line;
    }
    batch->vertices++;
    return true;
}

bool pg_scan_table_row(pg_scan *scan, pg_span text) {
    const pg_layout *layout = scan->layout;
    const pg_row *row = &scan->row;
    if (!pg_split_row(&layout->dialect, text, &scan->row, scan->scratch)) {
        return pg_scan_fail(scan, "a quote is opened here and not closed");
    }
    if (row->count == 0) {
        return true;
    }
    if (layout->header_known && pg_repeats_header(layout, text)) {
        scan->tally->repeated_headers++;
        return true;
    }
    if (row->count < layout->least_cells || row->count > layout->most_cells ||
        (layout->tag != '\0' && !pg_span_equal(row->cells[0], (pg_span){&layout->tag, 1}))) {
        return refuse_width(scan, text);
    }
    scan->tally->rows++;
    return layout->role == PG_EDGE_FILE ? take_edge(scan, text) : take_vertex(scan);
}
