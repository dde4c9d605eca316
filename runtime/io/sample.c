/* The sample stays in the window of lines, so a pipe can be read again from its first row. It ends
 * after enough rows or enough bytes, neither of which depends on the size of a block. */
#include "io/sample.h"

#include "io/number.h"

enum { SAMPLE_ROWS = PG_DECIDING_ROWS + PG_MOST_TITLE_ROWS + 1, SAMPLE_BYTES = 64 << 20 };

bool pg_detection_fail(pg_detection *file, uint64_t line, const char *format, ...) {
    const pg_lines *lines = file->lines;
    if (lines->fault != NULL && lines->fault == pg_source_fault(lines->source)) {
        pg_begin_error(file->error, file->path, lines->taken + 1);
        pg_buffer_puts(file->error, lines->fault);
        return false;
    }
    pg_begin_error(file->error, file->path, line);
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(file->error, format, arguments);
    va_end(arguments);
    return false;
}

bool pg_detection_next(pg_detection *file, pg_span *line, pg_mark *start) {
    for (;;) {
        *start = pg_lines_mark(file->lines);
        if (!pg_lines_next(file->lines, line)) {
            return false;
        }
        pg_span text = pg_span_trim(*line);
        if (pg_is_comment_in(file->layout->format, text)) {
            file->layout->comments++;
            file->comment.size = 0;
            pg_buffer_put(&file->comment, text.at + 1, text.size - 1);
            pg_buffer_reserve(&file->comment, PG_LINE_SLACK);
        } else if (text.size > 0) {
            return true;
        }
    }
}

static bool take_row(pg_detection *file, pg_span *text) {
    const pg_dialect *dialect = &file->layout->dialect;
    return pg_lines_next(file->lines, text) &&
           (!dialect->multiline || !pg_quote_is_open(dialect->separator, *text, false) ||
            pg_complete_row(file->lines, dialect->separator, text));
}

void pg_sample_take(pg_detection *file) {
    pg_lines *lines = file->lines;
    const pg_layout *layout = file->layout;
    pg_lines_return(lines, layout->start);
    lines->keep = layout->start.offset;
    file->rows = pg_arena_take(&file->scratch, SAMPLE_ROWS * sizeof *file->rows);
    file->count = 0;
    uint64_t offsets[SAMPLE_ROWS];
    pg_mark start = layout->start;
    pg_span text;
    while (file->count < SAMPLE_ROWS && start.offset - layout->start.offset < SAMPLE_BYTES &&
           take_row(file, &text)) {
        pg_mark end = pg_lines_mark(lines);
        if (!pg_is_comment_in(layout->format, text) &&
            (layout->format == PG_FORMAT_METIS || pg_span_trim(text).size > 0)) {
            offsets[file->count] = lines->base + (uint64_t)(text.at - lines->text.data);
            file->rows[file->count++] = (pg_sampled){.start = start, .end = end, .text = text};
        }
        start = end;
    }
    /* Only now has the text stopped moving. */
    for (size_t i = 0; i < file->count; i++) {
        file->rows[i].text.at = lines->text.data + (offsets[i] - lines->base);
    }
}

void pg_sample_split(pg_detection *file) {
    size_t kept = 0;
    for (size_t i = 0; i < file->count; i++) {
        pg_sampled each = file->rows[i];
        if (!pg_split_row(&file->layout->dialect, each.text, &file->row, &file->scratch)) {
            break;
        }
        each.row = file->row;
        int stored = each.row.count < PG_MOST_COLUMNS ? each.row.count : PG_MOST_COLUMNS;
        if (stored > 0) {
            size_t size = (size_t)stored * sizeof(pg_span);
            each.row.cells = memcpy(pg_arena_take(&file->scratch, size), each.row.cells, size);
            file->rows[kept++] = each;
        }
    }
    file->count = kept;
}

void pg_sample_drop(pg_detection *file, size_t count) {
    if (count > 0) {
        file->layout->start = file->rows[count - 1].end;
        file->rows += count;
        file->count -= count;
    }
}

void pg_sample_drop_header(pg_detection *file, size_t index, bool known) {
    pg_layout *layout = file->layout;
    const pg_sampled *header = &file->rows[index];
    layout->titles += index;
    layout->header_line = header->start.lines + 1;
    pg_remember_header(layout, header->text);
    layout->header_known = known;
    pg_sample_drop(file, index + 1);
}

void pg_sample_note_id(pg_detection *file, size_t index, pg_span id) {
    pg_layout *layout = file->layout;
    int64_t number = 0;
    if (layout->name_row == 0 && id.size > 0 && !pg_parse_id(id, &number)) {
        layout->name_row = index + 1;
        layout->name_line = file->rows[index].start.lines + 1;
        layout->name = pg_span_excerpt(id);
        layout->name_is_whole = pg_parse_integer(id, &number);
    }
}

bool pg_opens_like_number(pg_span cell) {
    size_t sign = cell.size > 1 && (cell.at[0] == '-' || cell.at[0] == '+' || cell.at[0] == '.');
    return cell.size > 0 && pg_is_digit(cell.at[sign]);
}

bool pg_is_numeral(pg_span cell) {
    double number = 0;
    return pg_opens_like_number(cell) && pg_parse_float(cell, &number);
}

bool pg_sample_is_numeric(const pg_detection *file, size_t first, int column) {
    size_t numbers = 0;
    for (size_t i = first; i < file->count; i++) {
        numbers += pg_is_numeral(pg_row_cell(&file->rows[i].row, column));
    }
    return first < file->count && 2 * numbers > file->count - first;
}

bool pg_sample_has_row_names(const pg_detection *file, const pg_row *header) {
    for (size_t i = 0; i < file->count; i++) {
        if (file->rows[i].row.count != header->count + 1 || file->rows[i].text.at[0] != '"') {
            return false;
        }
    }
    return file->count > 0;
}
