/* Lines, functions and names. A user's names always get a prefix, so none can clash with C's. */
#include "codegen/printers.h"

const char *text(Emitter *emitter, const char *format, ...) {
    pg_buffer out = {0};
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(&out, format, arguments);
    va_end(arguments);
    const char *copy = pg_arena_printf(emitter->arena, "%s", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return copy;
}

static void put_line(Emitter *emitter, const char *line, size_t length) {
    emitter->depth -= length > 0 && line[0] == '}';
    pg_buffer_printf(emitter->out, "%*s%.*s\n", length > 0 ? 4 * emitter->depth : 0, "",
                     (int)length, line);
    emitter->depth += length > 0 && line[length - 1] == '{';
}

void emit_line(Emitter *emitter, const char *format, ...) {
    pg_buffer lines = {0};
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(&lines, format, arguments);
    va_end(arguments);
    const char *line = pg_buffer_text(&lines);
    for (const char *end = NULL; (end = strchr(line, '\n')) != NULL; line = end + 1) {
        put_line(emitter, line, (size_t)(end - line));
    }
    put_line(emitter, line, strlen(line));
    pg_buffer_free(&lines);
}

static bool is_printable(char c) {
    return c >= ' ' && c <= '~';
}

/* A space parts the pairs that would open or close a comment, or start a trigraph. */
void emit_comment(Emitter *emitter, const char *words) {
    enum { LONGEST = 200 };
    static const char ARROW[] = "\xe2\x86\x90";
    pg_buffer safe = {0};
    for (const char *at = words; *at != '\0' && safe.size < LONGEST; at++) {
        if (strncmp(at, ARROW, strlen(ARROW)) == 0) {
            pg_buffer_puts(&safe, "<-");
            at += strlen(ARROW) - 1;
            continue;
        }
        pg_buffer_put(&safe, is_printable(*at) ? at : " ", 1);
        if (strncmp(at, "*/", 2) == 0 || strncmp(at, "/*", 2) == 0 || strncmp(at, "??", 2) == 0) {
            pg_buffer_puts(&safe, " ");
        }
    }
    emit_line(emitter, "/* %s */", pg_buffer_text(&safe));
    pg_buffer_free(&safe);
}

void emit_source_line(Emitter *emitter, int line) {
    if (line != emitter->commented_line && line >= 1 && line <= emitter->program->lines.count) {
        const char *source = emitter->program->lines.items[line - 1];
        emit_comment(emitter, text(emitter, "%d: %s", line, source + strspn(source, " \t")));
        emitter->commented_line = line;
    }
}

const char *c_bool(bool value) {
    return value ? "true" : "false";
}

const char *c_string(Emitter *emitter, const char *words) {
    if (words == NULL) {
        return "NULL";
    }
    pg_buffer out = {0};
    for (; *words != '\0'; words++) {
        if (*words == '\n') {
            pg_buffer_puts(&out, "\\n");
        } else if (!is_printable(*words)) {
            pg_buffer_printf(&out, "\\%03o", (unsigned char)*words);
        } else {
            pg_buffer_printf(&out, "%s%c", strchr("\"\\?", *words) != NULL ? "\\" : "", *words);
        }
    }
    const char *literal = text(emitter, "\"%s\"", pg_buffer_text(&out));
    pg_buffer_free(&out);
    return literal;
}

void begin_function(Emitter *emitter, const char *signature, ...) {
    va_list arguments;
    va_start(arguments, signature);
    pg_buffer_vprintf(&emitter->functions, signature, arguments);
    va_end(arguments);
    pg_buffer_puts(&emitter->functions, " {\n");
    emitter->out = &emitter->body;
    emitter->depth = 1;
    emitter->body.size = 0;
    emitter->prelude.count = emitter->temporaries = emitter->commented_line = 0;
    emitter->counts_edges = false;
}

void end_function(Emitter *emitter) {
    if (emitter->counts_edges) {
        emit_prelude(emitter, "uint64_t edge_visits = 0;");
        emit_line(emitter, "pg.counters.edge_visits += edge_visits;");
    }
    emitter->out = &emitter->functions;
    VEC_EACH (i, emitter->prelude) {
        emit_line(emitter, "%s", emitter->prelude.items[i]);
    }
    pg_buffer_put(emitter->out, emitter->body.data, emitter->body.size);
    emit_line(emitter, "}\n");
}

void emit_prelude(Emitter *emitter, const char *declaration) {
    VEC_EACH (i, emitter->prelude) {
        if (strcmp(emitter->prelude.items[i], declaration) == 0) {
            return;
        }
    }
    VEC_PUSH(emitter->arena, emitter->prelude, declaration);
}

pg_buffer *divert(Emitter *emitter, pg_buffer *aside) {
    pg_buffer *former = emitter->out;
    emitter->out = aside;
    emitter->depth++;
    return former;
}

void undivert(Emitter *emitter, pg_buffer *former) {
    emitter->out = former;
    emitter->depth--;
}

const char *temporary(Emitter *emitter, const char *stem) {
    return text(emitter, "%s%d", stem, ++emitter->temporaries);
}

void set_running(Emitter *emitter, const Phase *phase, const Variable *vertex) {
    emitter->phase = phase;
    emitter->vertex = vertex;
    emitter->at = vertex != NULL ? "u" : "PG_NO_VERTEX";
}

const char *column_name(Emitter *emitter, const Field *field) {
    return text(emitter, "field_%s", field->name);
}

const char *column_values(Emitter *emitter, const Field *field) {
    const char *name = text(emitter, "f_%s", field->name);
    emit_prelude(emitter, text(emitter, "%s *const %s = %s.data;", c_type(emitter, field->type),
                               name, column_name(emitter, field)));
    return name;
}

const char *global_name(Emitter *emitter, const Global *global) {
    return text(emitter, "g%d_%s", global->index, global->name);
}

const char *source_name(Emitter *emitter, const Source *source) {
    static const char *const STEMS[] = {"edges",     "mirror", "route",   "answer",
                                        "aggregate", "memo",   "constant"};
    return text(emitter, "%s_%d", STEMS[source->kind], source->index);
}

const char *direction_name(pg_direction direction) {
    static const char *const NAMES[PG_DIRECTIONS] = {"PG_NBR", "PG_IN", "PG_OUT"};
    return NAMES[direction];
}

const char *site_of(Emitter *emitter, int line) {
    return emitter->site != NULL ? emitter->site
                                 : text(emitter, "PG_AT(%d, %s)", line, emitter->at);
}
