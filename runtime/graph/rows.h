/* The text of a result: a header, and a row for each vertex. */
#ifndef PG_GRAPH_ROWS_H
#define PG_GRAPH_ROWS_H

#include "graph/labels.h"

typedef struct pg_cells pg_cells;

typedef struct {
    const pg_graph *graph;
    int count;
    pg_column *const *columns;
    char separator;
    pg_labels **labels; /* for each column */
    pg_cells *cells;    /* for each column, then for the ids */
} pg_rows;

/* The caller releases the result with pg_rows_free. */
pg_rows pg_rows_create(const pg_graph *graph, int count, pg_column *const *columns, char separator);
void pg_rows_free(pg_rows *rows);

void pg_rows_header(const pg_rows *rows, pg_buffer *out);
/* Collective. Appends the rows of the own slots `from` to `to` - 1, which may be none. */
void pg_rows_format(const pg_rows *rows, pg_slot from, pg_slot to, pg_buffer *out);

#endif
