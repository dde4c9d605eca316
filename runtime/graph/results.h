/* Results as text, with vertices written by id wherever they live. All calls are collective. */
#ifndef PG_GRAPH_RESULTS_H
#define PG_GRAPH_RESULTS_H

#include "graph/graph.h"

typedef struct pg_results pg_results;

/* Call this before the work starts: it ends the job if `path` cannot be written. NULL or "-" is
 * standard output. An older file stays as it is until pg_results_write has ended. */
pg_results *pg_results_open(const char *path);
/* Writes the header and a row for each vertex, gives the file its name, and releases `results`. */
void pg_results_write(pg_results *results, const pg_graph *graph, int count,
                      pg_column *const *columns);

typedef enum {
    PG_AS_TEXT, /* as in a result file, without the quoting of a cell */
    PG_AS_JSON, /* tuples and lists are arrays; names, "inf" and "-inf" are strings */
} pg_value_style;

/* Appends a value on every rank. All ranks call, each with any value of the type. */
void pg_graph_format(const pg_graph *graph, const pg_type *type, const void *value,
                     pg_value_style style, pg_buffer *out);

#endif
