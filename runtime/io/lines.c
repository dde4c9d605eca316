/* The window is one block, small enough to stay in the processor's cache, and grows only for a
 * longer line or for text that is being kept. */
#include "io/lines.h"

#include "io/bounds.h"

enum { USUAL_BLOCK = 128 << 10 };

pg_lines pg_lines_open(pg_source *source, uint64_t offset, size_t block, size_t limit) {
    return (pg_lines){.source = source,
                      .base = offset,
                      .keep = PG_KEEP_NOTHING,
                      .block = block > 0 ? block : USUAL_BLOCK,
                      .limit = limit};
}

void pg_lines_close(pg_lines *lines) {
    pg_source_close(lines->source);
    pg_buffer_free(&lines->text);
    *lines = (pg_lines){0};
}

void pg_lines_too_long(pg_lines *lines) {
    lines->fault = lines->limit == PG_LONGEST_ROW
                       ? "the row is longer than the limit of " PG_LONGEST_ROW_TEXT
                       : "the line is longer than the limit of " PG_LONGEST_LIST_TEXT;
}

static void drop_taken(pg_lines *lines) {
    uint64_t kept = lines->keep - lines->base;
    size_t dropped = lines->keep != PG_KEEP_NOTHING && kept < lines->at ? (size_t)kept : lines->at;
    if (dropped > 0) {
        lines->text.size -= dropped;
        memmove(lines->text.data, lines->text.data + dropped, lines->text.size);
        lines->base += dropped;
        lines->at -= dropped;
        lines->whole -= dropped;
    }
}

/* Reads a block, and finds the last line end in it. */
static void read_block(pg_lines *lines) {
    pg_buffer *text = &lines->text;
    size_t searched = text->size > lines->whole ? text->size - 1 : text->size;
    char *room = pg_buffer_reserve(text, lines->block + PG_LINE_SLACK);
    size_t count = pg_source_read(lines->source, room, lines->block);
    text->size += count;
    lines->drained = count < lines->block;
    if (lines->drained && pg_source_fault(lines->source) == NULL && text->size > lines->whole &&
        text->data[text->size - 1] != '\n') {
        text->data[text->size++] = '\n';
    }
    for (size_t end = text->size; end > searched; end--) {
        /* A CR at the very end may be half of a CRLF. */
        if (text->data[end - 1] == '\n' || (text->data[end - 1] == '\r' && end < text->size)) {
            lines->whole = end;
            return;
        }
    }
}

bool pg_lines_fill(pg_lines *lines) {
    drop_taken(lines);
    const size_t before = lines->whole;
    while (lines->whole == before) {
        if (lines->text.size - before > lines->limit + 1) {
            pg_lines_too_long(lines);
            return false;
        }
        if (lines->drained) {
            lines->fault = pg_source_fault(lines->source);
            return false;
        }
        read_block(lines);
    }
    return true;
}
