/* Stages find errors in their own order, so each is put in its place by position as it comes. */
#include "base/diagnostics.h"

#include "base/limits.h"

/* A long line is shown only this far on each side of the caret. */
enum { CONTEXT_BYTES = 100 };

static int compare_positions(Position a, Position b) {
    return a.line != b.line ? a.line - b.line : a.column - b.column;
}

void diagnose_with(Diagnostics *diagnostics, Position at, const char *format, va_list arguments) {
    int place = 0;
    for (; place < diagnostics->errors.count; place++) {
        int order = compare_positions(at, diagnostics->errors.items[place].at);
        if (order == 0) {
            return;
        }
        if (order < 0) {
            break;
        }
    }
    diagnostics->count++;
    if (place == MAX_ERRORS_SHOWN) {
        return;
    }
    if (diagnostics->errors.count < MAX_ERRORS_SHOWN) {
        VEC_PUSH(diagnostics->arena, diagnostics->errors, (Diagnostic){0});
    }
    Diagnostic *errors = diagnostics->errors.items;
    for (int i = diagnostics->errors.count - 1; i > place; i--) {
        errors[i] = errors[i - 1];
    }
    pg_buffer text = {0};
    pg_buffer_vprintf(&text, format, arguments);
    errors[place].at = at;
    errors[place].message = pg_arena_printf(diagnostics->arena, "%s", pg_buffer_text(&text));
    pg_buffer_free(&text);
}

void diagnose(Diagnostics *diagnostics, Position at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnose_with(diagnostics, at, format, arguments);
    va_end(arguments);
}

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Control characters could drive the terminal. */
static char harmless(char byte) {
    bool control = ((unsigned char)byte < ' ' && byte != '\t') || byte == 0x7f;
    return (char)(control ? '?' : byte);
}

static void format_excerpt(const char *line, size_t caret, pg_buffer *out) {
    size_t size = strlen(line);
    caret = caret < size ? caret : size;
    size_t from = caret > CONTEXT_BYTES ? caret - CONTEXT_BYTES : 0;
    size_t to = size - caret > CONTEXT_BYTES ? caret + CONTEXT_BYTES : size;
    while (from > 0 && from < caret && continues_character(line[from])) {
        from++;
    }
    while (to > caret && continues_character(line[to])) {
        to--;
    }
    pg_buffer_puts(out, from > 0 ? "  ..." : "  ");
    for (size_t i = from; i < to; i++) {
        *(char *)pg_buffer_extend(out, 1) = harmless(line[i]);
    }
    pg_buffer_printf(out, "%s\n%s", to < size ? "..." : "", from > 0 ? "     " : "  ");
    for (size_t i = from; i < caret; i++) {
        if (!continues_character(line[i])) {
            pg_buffer_puts(out, line[i] == '\t' ? "\t" : " ");
        }
    }
    pg_buffer_puts(out, "^\n");
}

void diagnostics_format(const Diagnostics *diagnostics, pg_buffer *out) {
    VEC_EACH (i, diagnostics->errors) {
        const Diagnostic *error = &diagnostics->errors.items[i];
        pg_buffer_printf(out, "%s:%d:%d: error: %s\n", diagnostics->path, error->at.line,
                         error->at.column, error->message);
        if (error->at.line <= diagnostics->lines.count) {
            format_excerpt(diagnostics->lines.items[error->at.line - 1],
                           (size_t)error->at.column - 1, out);
        }
    }
    int hidden = diagnostics->count - diagnostics->errors.count;
    if (hidden > 0) {
        pg_buffer_printf(out, "%s: and %d more error%s\n", diagnostics->path, hidden,
                         hidden == 1 ? "" : "s");
    }
}

void diagnostics_print(const Diagnostics *diagnostics, FILE *out) {
    pg_buffer text = {0};
    diagnostics_format(diagnostics, &text);
    fputs(pg_buffer_text(&text), out);
    pg_buffer_free(&text);
}
