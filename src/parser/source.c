/* Editors differ in encodings, marks and line ends. All of that is undone here, so that later
 * stages see UTF-8 lines. Bytes that are not UTF-8 are left for the tokens to judge, since they do
 * no harm in a comment. */
#include "parser/source.h"

#include "base/limits.h"

#include <iconv.h>

static const Position START = {1, 1};

static bool starts_with(pg_cursor text, const char *mark) {
    return text.left >= strlen(mark) && memcmp(text.at, mark, strlen(mark)) == 0;
}

static bool decode_utf16(pg_arena *arena, pg_cursor *text) {
    iconv_t decoder = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)decoder == -1) {
        return false;
    }
    size_t room = 2 * text->left;
    char *start = pg_arena_take(arena, room);
    char *in = (char *)text->at;
    char *out = start;
    bool whole = iconv(decoder, &in, &text->left, &out, &room) != (size_t)-1;
    iconv_close(decoder);
    *text = (pg_cursor){start, (size_t)(out - start)};
    return whole;
}

static bool read_line(Diagnostics *diagnostics, pg_cursor *text) {
    size_t size = 0;
    while (size < text->left && text->at[size] != '\n' && text->at[size] != '\r') {
        size++;
    }
    const char *start = pg_cursor_take(text, size);
    const char *line = pg_arena_printf(diagnostics->arena, "%.*s", (int)size, start);
    VEC_PUSH(diagnostics->arena, diagnostics->lines, line);
    pg_cursor_take(text, starts_with(*text, "\r\n") ? 2 : text->left > 0);
    int number = diagnostics->lines.count;
    if (strlen(line) < size) {
        diagnose(diagnostics, (Position){number, (int)strlen(line) + 1},
                 "a zero byte, so this file is not text; save the program as UTF-8");
    } else if (size > MAX_LINE_BYTES) {
        diagnose(diagnostics, (Position){number, MAX_LINE_BYTES + 1},
                 "this line is longer than %d bytes; break it inside a bracket", MAX_LINE_BYTES);
    }
    return diagnostics->count == 0;
}

bool source_read(Diagnostics *diagnostics, const char *text, size_t size) {
    if (size > MAX_PROGRAM_BYTES) {
        diagnose(diagnostics, START,
                 "the program is larger than %d bytes; is this a graph file in its place?",
                 MAX_PROGRAM_BYTES);
        return false;
    }
    pg_cursor rest = {text, size};
    if (starts_with(rest, "\xff\xfe") || starts_with(rest, "\xfe\xff")) {
        if (!decode_utf16(diagnostics->arena, &rest)) {
            diagnose(diagnostics, START, "the file is damaged UTF-16; save the program as UTF-8");
            return false;
        }
    } else if (starts_with(rest, "\xef\xbb\xbf")) {
        pg_cursor_take(&rest, 3);
    }
    while (rest.left > 0) {
        if (!read_line(diagnostics, &rest)) {
            return false;
        }
    }
    return true;
}

/* NULL if the line is no comment. */
static const char *comment_text(const char *line) {
    line += strspn(line, " \t");
    if (line[0] != '#' && strncmp(line, "//", 2) != 0) {
        return NULL;
    }
    line += strspn(line, line[0] == '#' ? "#" : "/");
    return line + (line[0] == ' ');
}

const char *source_heading(pg_arena *arena, const SourceLines *lines) {
    pg_buffer text = {0};
    VEC_EACH (i, *lines) {
        const char *line = lines->items[i];
        bool skipped = line[strspn(line, " \t")] == '\0' || strncmp(line, "#!", 2) == 0;
        if (skipped && text.size == 0) {
            continue;
        }
        const char *comment = comment_text(line);
        if (comment == NULL) {
            break;
        }
        pg_buffer_printf(&text, "%s%s", text.size > 0 ? "\n" : "", comment);
    }
    const char *heading = pg_arena_printf(arena, "%s", pg_buffer_text(&text));
    pg_buffer_free(&text);
    return heading;
}
