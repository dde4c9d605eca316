/* A quote counts only at the start of a cell, and only if the cell ends where it closes. Anything
 * else, such as 5" or "Heroes"_(album), is text as written. */
#include "io/cells.h"

#include "io/bounds.h"
#include "io/number.h"

enum { CELL_SLACK = 16, FIRST_FREE_CELL = 2 };

typedef struct {
    const char *at, *end;
    char separator, other; /* the same, unless the separator is any blank */
} cursor;

PG_INLINE cursor cursor_over(pg_span text, char separator) {
    return (cursor){text.at, text.at + text.size, separator,
                    (char)(separator == ' ' ? '\t' : separator)};
}

PG_INLINE bool is_padding(const cursor *in, char character) {
    return character == ' ' || (character == '\t' && in->separator != '\t');
}

PG_INLINE void skip_padding(cursor *in) {
    while (in->at < in->end && is_padding(in, *in->at)) {
        in->at++;
    }
}

PG_INLINE void skip_to_separator(cursor *in) {
    in->at = pg_find_either(in->at, in->end, in->separator, in->other);
}

/* From inside quotes to just after them. */
static bool skip_quoted(cursor *in) {
    for (;;) {
        in->at = pg_find_either(in->at, in->end, '"', '"');
        if (in->at == in->end) {
            return false;
        }
        if (++in->at == in->end || *in->at != '"') {
            return true;
        }
        in->at++;
    }
}

static void skip_bracketed(cursor *in) {
    const char *start = in->at;
    int depth = 0;
    do {
        char character = *in->at++;
        depth += (character == '(' || character == '[') - (character == ')' || character == ']');
        if (character == '"') {
            skip_quoted(in);
        }
    } while (depth > 0 && in->at < in->end);
    in->at = depth > 0 ? start : in->at;
}

static pg_span unquote(pg_span quoted, pg_arena *scratch) {
    pg_span inner = {quoted.at + 1, quoted.size - 2};
    if (!pg_span_holds(inner, "\"")) {
        return inner;
    }
    char *copy = pg_arena_take(scratch, inner.size + CELL_SLACK);
    size_t size = 0;
    for (size_t i = 0; i < inner.size; i += inner.at[i] == '"' ? 2 : 1) {
        copy[size++] = inner.at[i];
    }
    return (pg_span){copy, size};
}

/* Leaves the cursor at the separator or the end. */
PG_INLINE bool take_cell(cursor *in, bool brackets, pg_span *cell, pg_arena *scratch) {
    const char *start = in->at;
    const char *closed = NULL;
    if (PG_UNLIKELY(start < in->end && *start == '"')) {
        in->at++;
        if (!skip_quoted(in)) {
            return false;
        }
        closed = in->at;
    } else if (PG_UNLIKELY(brackets) && start < in->end && (*start == '(' || *start == '[')) {
        skip_bracketed(in);
    }
    skip_to_separator(in);
    const char *end = in->at;
    while (end > start && pg_is_blank(end[-1])) {
        end--;
    }
    *cell = (pg_span){start, (size_t)(end - start)};
    if (PG_UNLIKELY(closed != NULL && end == closed)) {
        *cell = unquote(*cell, scratch);
    }
    return true;
}

static bool split_by(char separator, bool brackets, pg_span text, pg_row *row, pg_arena *scratch) {
    cursor in = cursor_over(text, separator);
    int count = 0;
    int column = 0;
    for (;; column++, in.at++) {
        skip_padding(&in);
        if (separator == ' ' &&
            (in.at == in.end || (column >= FIRST_FREE_CELL && (*in.at == '#' || *in.at == '%')))) {
            column--;
            break;
        }
        pg_span cell;
        if (!take_cell(&in, brackets && column > 0, &cell, scratch)) {
            return false;
        }
        if (column < PG_MOST_COLUMNS) {
            row->cells[column] = cell;
        }
        count = cell.size > 0 ? column + 1 : count;
        if (in.at == in.end) {
            break;
        }
    }
    row->count = count;
    row->split = column > 0;
    return true;
}

pg_span pg_row_cell(const pg_row *row, int column) {
    bool held = column >= 0 && column < row->count && column < PG_MOST_COLUMNS;
    return held ? row->cells[column] : (pg_span){"", 0};
}

static bool is_spaced_out(const pg_row *row, pg_span text) {
    if (!pg_span_holds(pg_row_cell(row, 0), " ") && !pg_span_holds(pg_row_cell(row, 1), " ")) {
        return false;
    }
    int64_t id = 0;
    pg_span first = pg_span_take_word(&text);
    return pg_parse_id(first, &id) && pg_parse_id(pg_span_take_word(&text), &id);
}

bool pg_split_row(const pg_dialect *dialect, pg_span text, pg_row *row, pg_arena *scratch) {
    if (!split_by(dialect->separator, dialect->brackets, text, row, scratch)) {
        return false;
    }
    return !dialect->loose || !is_spaced_out(row, text) || split_by(' ', false, text, row, scratch);
}

const char *pg_separator_name(char separator) {
    switch (separator) {
    case '\t':
        return "tabs";
    case ',':
        return "commas";
    case ';':
        return "semicolons";
    case '|':
        return "bars";
    default:
        return "blanks";
    }
}

bool pg_quote_is_open(char separator, pg_span line, bool open) {
    cursor in = cursor_over(line, separator);
    if (pg_find_either(in.at, in.end, '"', '"') == in.end || (!open && pg_is_comment(line))) {
        return open;
    }
    for (;; in.at++, open = false) {
        if (!open) {
            skip_padding(&in);
            open = in.at < in.end && *in.at == '"';
            in.at += open;
        }
        if (open && !skip_quoted(&in)) {
            return true;
        }
        skip_to_separator(&in);
        if (in.at == in.end) {
            return false;
        }
    }
}

bool pg_complete_row(pg_lines *lines, char separator, pg_span *row) {
    const uint64_t kept = lines->keep;
    const uint64_t start = lines->base + (uint64_t)(row->at - lines->text.data);
    lines->keep = start < kept ? start : kept;
    bool open = true;
    for (pg_span line; open && row->size <= lines->limit && pg_lines_next(lines, &line);) {
        open = pg_quote_is_open(separator, line, true);
        row->at = lines->text.data + (start - lines->base);
        row->size = (size_t)(line.at + line.size - row->at);
    }
    lines->keep = kept;
    if (!open && row->size > lines->limit) {
        pg_lines_too_long(lines);
        return false;
    }
    if (open && lines->fault == NULL) {
        lines->fault = "a quote is opened here and not closed";
    }
    return !open;
}
