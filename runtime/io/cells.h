/* Lines into rows, and rows into cells. All text given to these comes from a pg_lines, or has as
 * much slack after it. */
#ifndef PG_IO_CELLS_H
#define PG_IO_CELLS_H

#include "core/arena.h"
#include "io/lines.h"

typedef struct {
    char separator; /* a space stands for any run of spaces and tabs */
    bool multiline; /* a quoted cell may hold line ends */
    bool loose;     /* tabs, but a row of integer ids may have spaces in their place */
    bool brackets;  /* a cell that opens with ( or [ runs to the matching bracket */
} pg_dialect;

typedef struct {
    pg_span *cells; /* the caller's, with room for PG_MOST_COLUMNS */
    int count;      /* up to the last cell that is not empty, so 0 for an empty row */
    bool split;     /* there was a separator */
} pg_row;

/* Cells come trimmed and unquoted. They point into the text, or into `scratch` with 16 bytes of
 * slack. False if a quote is not closed. */
bool pg_split_row(const pg_dialect *dialect, pg_span text, pg_row *row, pg_arena *scratch);

/* Empty where the row has no such cell. */
pg_span pg_row_cell(const pg_row *row, int column);

/* For messages, such as "commas". */
const char *pg_separator_name(char separator);

/* A line whose first mark is # or %. */
PG_INLINE bool pg_is_comment(pg_span line) {
    size_t first = 0;
    while (first < line.size && pg_is_blank(line.at[first])) {
        first++;
    }
    return first < line.size && (line.at[first] == '#' || line.at[first] == '%');
}

/* Whether a quoted cell is open after this line, given whether one is before it. This alone says
 * where the rows of a multiline dialect end. */
bool pg_quote_is_open(char separator, pg_span line, bool open);

/* `row` is the line just taken, and leaves a quote open. Extends it over the lines that complete
 * it, which may move the text. False, with the fault of `lines` set, if it never ends. */
bool pg_complete_row(pg_lines *lines, char separator, pg_span *row);

#endif
