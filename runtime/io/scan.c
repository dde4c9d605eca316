/* The loop over a piece's rows. A batch points into the window of lines, so the window moves only
 * while the batch is empty. */
#include "io/scan.h"

#include "io/number.h"

#include <inttypes.h>
#include <stdio.h>

bool pg_scan_fail(pg_scan *scan, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(scan->tally->fault, sizeof scan->tally->fault, format, arguments);
    va_end(arguments);
    scan->tally->fault_line = scan->line;
    return false;
}

static bool is_plain_ascii(pg_span text) {
    for (size_t done = 0; done < text.size; done += 16) {
        uint32_t others = ~pg_mask_between(text.at + done, 1, 0x7f) & 0xffff;
        if (others != 0) {
            return done + (size_t)__builtin_ctz(others) >= text.size;
        }
    }
    return true;
}

static bool check_name(pg_scan *scan, pg_span text) {
    if (text.size > PG_LONGEST_NAME) {
        return pg_scan_fail(scan, "the id %s is longer than the limit of %d bytes",
                            pg_span_excerpt(text).text, PG_LONGEST_NAME);
    }
    if (is_plain_ascii(text)) {
        return true;
    }
    if (memchr(text.at, '\0', text.size) != NULL) {
        return pg_scan_fail(scan, "the id %s holds a NUL byte", pg_span_excerpt(text).text);
    }
    /* One name in two encodings would become two vertices. An attribute file adds no vertex. */
    return scan->options->ids == PG_IDS_NAMES || scan->layout->role == PG_VALUE_FILE ||
           pg_span_is_utf8(text) ||
           pg_scan_fail(scan,
                        "the name %s is not valid UTF-8; save the file in the UTF-8 encoding, or "
                        "give --ids names to take its bytes as they are",
                        pg_span_excerpt(text).text);
}

static bool refuse_id(pg_scan *scan, pg_span text) {
    pg_excerpt id = pg_span_excerpt(text);
    if (scan->layout->vertices != PG_NONE) {
        return pg_scan_fail(
            scan, "the vertex %s is not among the 1 to %" PRId64 " that the header declares",
            id.text, scan->layout->vertices);
    }
    if (scan->layout->role == PG_VALUE_FILE) {
        return pg_scan_fail(scan, "%s is not a vertex of this graph, whose ids are integers",
                            id.text);
    }
    if (scan->options->ids == PG_IDS_NUMBERS) {
        return pg_scan_fail(scan,
                            "the id %s is not a 64-bit integer, as --ids numbers requires; "
                            "--ids names takes any id",
                            id.text);
    }
    return pg_scan_fail(scan,
                        "the id %s is not a plain 64-bit integer, as those of the first "
                        "rows are; give --ids names to read all ids as names",
                        id.text);
}

bool pg_scan_id(pg_scan *scan, pg_span text, const pg_id_column *column, size_t index) {
    if (scan->named) {
        column->names[index] = text;
        return check_name(scan, text);
    }
    /* 007 and 7.0 are 7 only where nothing else could be meant. */
    const pg_layout *layout = scan->layout;
    bool declared = layout->vertices != PG_NONE;
    bool lenient =
        declared || layout->role == PG_VALUE_FILE || scan->options->ids == PG_IDS_NUMBERS;
    int64_t *id = &column->numbers[index];
    bool valid = pg_parse_id(text, id) || (lenient && pg_parse_integer(text, id));
    return (valid && (!declared || (*id >= 1 && *id <= layout->vertices))) || refuse_id(scan, text);
}

bool pg_scan_weight(pg_scan *scan, pg_span text, double *weight) {
    if (pg_parse_float(text, weight)) {
        return true;
    }
    if (text.size == 0) {
        return pg_scan_fail(scan,
                            "the weight is missing; to do without weights, give --columns A,B");
    }
    bool grouped = pg_is_digit(text.at[0]) && pg_span_holds(text, ",' \302");
    return pg_scan_fail(scan, "the weight %s is not a number%s", pg_span_excerpt(text).text,
                        grouped ? "; write it as 1234.5, with a decimal point and no other marks"
                                : "");
}

typedef enum { GO_ON, BATCH_ENDS, PIECE_ENDS } progress;

static progress run_out(pg_scan *scan) {
    if (scan->lines->fault != NULL) {
        pg_scan_fail(scan, "%s", scan->lines->fault);
    } else if (scan->end != UINT64_MAX) {
        pg_scan_fail(scan, "the file became shorter while it was being read");
    }
    return PIECE_ENDS;
}

static progress scan_line(pg_scan *scan) {
    pg_lines *lines = scan->lines;
    const pg_layout *layout = scan->layout;
    const pg_mark start = pg_lines_mark(lines);
    const bool may_move = scan->batch->edges == 0 && scan->batch->vertices == 0;
    if (start.offset >= scan->end) {
        return PIECE_ENDS;
    }
    if (lines->at == lines->whole && !may_move) {
        return BATCH_ENDS;
    }
    pg_span text;
    scan->line = start.lines + 1;
    if (!pg_lines_next(lines, &text)) {
        return run_out(scan);
    }
    if (pg_is_comment_in(layout->format, text)) {
        scan->tally->comments++;
        return GO_ON;
    }
    if (pg_is_adjacency(layout->format)) {
        return pg_scan_open_list(scan, text) ? GO_ON : PIECE_ENDS;
    }
    const char separator = layout->dialect.separator;
    if (layout->dialect.multiline && pg_quote_is_open(separator, text, false)) {
        if (!may_move) {
            pg_lines_return(lines, start);
            return BATCH_ENDS;
        }
        if (!pg_complete_row(lines, separator, &text)) {
            return run_out(scan);
        }
    }
    return pg_scan_table_row(scan, text) ? GO_ON : PIECE_ENDS;
}

static bool is_full(const pg_batch *batch) {
    return batch->edges == PG_BATCH_ROWS || batch->vertices == PG_BATCH_ROWS;
}

bool pg_scan_batch(pg_scan *scan) {
    const bool fast = pg_scan_has_fast_path(scan);
    progress state = GO_ON;
    while (state == GO_ON && !is_full(scan->batch)) {
        if (scan->list.open) {
            state = pg_scan_list(scan) ? GO_ON : PIECE_ENDS;
            continue;
        }
        if (fast) {
            pg_scan_fast(scan);
        }
        state = is_full(scan->batch) ? BATCH_ENDS : scan_line(scan);
    }
    return state != PIECE_ENDS;
}
