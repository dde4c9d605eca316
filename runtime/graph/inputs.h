/* Values that the user gives as text, in which vertices are written by id. All collective. */
#ifndef PG_GRAPH_INPUTS_H
#define PG_GRAPH_INPUTS_H

#include "graph/graph.h"

/* Reads one value of any type, as for -p; every rank passes the same text. Its lists go into
 * `arena`. If the text is no such value, or names no vertex of the graph, appends the reason to
 * `problem` and returns false, on every rank alike. */
bool pg_graph_parse_value(const pg_graph *graph, const pg_type *type, const char *text, void *value,
                          pg_arena *arena, pg_buffer *problem);

/* Fills a created column from a file of "id value" lines. Vertices without a line get `fallback`,
 * a value of the column's type; where that is NULL they are an error. Errors end the job. */
void pg_graph_read_input(const pg_graph *graph, const char *path, const void *fallback,
                         pg_column *column);

#endif
