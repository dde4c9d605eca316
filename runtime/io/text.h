/* Palgol values as text: in results, params, attribute files and JSON. */
#ifndef PG_IO_TEXT_H
#define PG_IO_TEXT_H

#include "io/number.h"
#include "value/value.h"

/* How the graph writes its finite vertices; the infinities never reach it. */
typedef struct {
    /* Appends the bare id. Calls come in the order in which the vertices stand in the value. */
    void (*label)(void *context, pg_vertex vertex, pg_buffer *out);
    void *context;
    bool named;
} pg_vertex_writer;

/* As in a result, before the quoting of a cell. Inside a tuple or list, a name that could be
 * mistaken for punctuation or for an infinity is put in double quotes. */
void pg_format_value(const pg_type *type, const void *value, const pg_vertex_writer *vertices,
                     pg_buffer *out);
/* Tuples and lists are arrays; names, "inf" and "-inf" are strings. */
void pg_format_json(const pg_type *type, const void *value, const pg_vertex_writer *vertices,
                    pg_buffer *out);
/* With its quotes. A byte that is not valid UTF-8 becomes U+FFFD. */
void pg_format_json_string(pg_span text, pg_buffer *out);

/* Among names only "inf" and "-inf" do; "Inf" and "infinity" are just names. */
bool pg_spells_infinity(pg_span name);

/* ',' for a name that ends in .csv, .csv.gz or .csv.zst, and otherwise a tab. Accepts NULL. */
char pg_separator_for(const char *path);
/* Makes a cell of the text in `out` from `start` on, by quoting it where that is needed. `name`
 * says that the text is one name, which in CSV is kept from being run as a formula. Cells that
 * hold just a number or a bool need no call. */
void pg_finish_cell(pg_buffer *out, size_t start, char separator, bool name);

typedef struct {
    /* `id` lasts for the call only. With integer ids, `number` is its value. Calls come in the
     * order of the text. Returns false if there is no such vertex. */
    bool (*find)(void *context, pg_span id, int64_t number, pg_vertex *vertex);
    void *context;
    bool named;
} pg_vertex_finder;

/* Reads what pg_format_value writes, and the usual other spellings. Lists go into `arena`.
 * A lone "inf" is the vertex of that name if there is one, so `find` may be asked for it.
 * On failure, appends the reason to `problem`, such as "'x' is not an int". */
bool pg_parse_value(const pg_type *type, pg_span text, const pg_vertex_finder *vertices,
                    void *value, pg_arena *arena, pg_buffer *problem);

#endif
