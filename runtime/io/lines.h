/* A window of whole lines that slides over a source. A line ends in LF, CRLF or CR, and the last
 * is given an end if it has none. PG_LINE_SLACK bytes can be read past any line. */
#ifndef PG_IO_LINES_H
#define PG_IO_LINES_H

#include "core/buffer.h"
#include "io/source.h"
#include "io/span.h"
#include "io/words.h"

enum { PG_LINE_SLACK = 128 };
#define PG_KEEP_NOTHING UINT64_MAX

/* The start of a line. */
typedef struct {
    uint64_t offset; /* in the source's text */
    uint64_t lines;  /* before it */
} pg_mark;

typedef struct {
    pg_source *source;
    pg_buffer text;
    uint64_t base; /* the offset of text.data[0] */
    size_t at;     /* where the next line starts in `text` */
    size_t whole;  /* where the whole lines end */
    uint64_t taken;
    uint64_t keep; /* the offset from which the text stays in the window, for going back */
    size_t block, limit;
    bool drained;      /* the source has no more */
    const char *fault; /* why there is no next line; NULL at a proper end */
} pg_lines;

/* Takes over the source, which stands at `offset`. No line may be longer than `limit`. */
pg_lines pg_lines_open(pg_source *source, uint64_t offset, size_t block, size_t limit);
/* Accepts a zeroed pg_lines, and leaves one. */
void pg_lines_close(pg_lines *lines);

/* Brings in more whole lines, and so moves the text. False at the end or at a fault. */
bool pg_lines_fill(pg_lines *lines);

PG_INLINE pg_mark pg_lines_mark(const pg_lines *lines) {
    return (pg_mark){lines->base + lines->at, lines->taken};
}

/* To a mark that is still in the window. */
PG_INLINE void pg_lines_return(pg_lines *lines, pg_mark mark) {
    lines->at = (size_t)(mark.offset - lines->base);
    lines->taken = mark.lines;
    lines->fault = NULL;
}

/* Sets the fault. */
void pg_lines_too_long(pg_lines *lines);

PG_INLINE const char *pg_after_line_end(const char *end) {
    return end[0] == '\r' && end[1] == '\n' ? end + 2 : end + 1;
}

/* The next line, without its end or a byte-order mark, which joined files have on any line.
 * It moves the text only if the window holds no more lines. */
PG_INLINE bool pg_lines_next(pg_lines *lines, pg_span *line) {
    if (lines->at == lines->whole && !pg_lines_fill(lines)) {
        return false;
    }
    const char *start = lines->text.data + lines->at;
    const char *end = pg_find_either(start, lines->text.data + lines->whole, '\n', '\r');
    if (PG_UNLIKELY((size_t)(end - start) > lines->limit)) {
        pg_lines_too_long(lines);
        return false;
    }
    while (PG_UNLIKELY(start[0] == '\357') && start[1] == '\273' && start[2] == '\277') {
        start += 3;
    }
    *line = (pg_span){start, (size_t)(end - start)};
    lines->at = (size_t)(pg_after_line_end(end) - lines->text.data);
    lines->taken++;
    return true;
}

#endif
