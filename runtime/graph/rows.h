/* The text of a result: a header, and a row for each vertex. */
#ifndef PG_GRAPH_ROWS_H
#define PG_GRAPH_ROWS_H

#include "graph/labels.h"

typedef struct {
    const pg_graph *graph;
    int count;
    pg_column *const *columns;
    char separator;
    pg_labels *labels;
} pg_rows;

void pg_rows_header(const pg_rows *rows, pg_buffer *out);
/* Collective. Appends the rows of the own slots `from` to `to` - 1, which may be none. */
void pg_rows_format(const pg_rows *rows, pg_slot from, pg_slot to, pg_buffer *out);

#endif
