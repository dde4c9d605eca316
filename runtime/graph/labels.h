/* The ids of vertices as text, wherever the vertices live.
 *
 * A rank notes the values that it is about to print, all ranks fetch, and the rank then prints
 * those same values in the same order. That may be done any number of times. */
#ifndef PG_GRAPH_LABELS_H
#define PG_GRAPH_LABELS_H

#include "graph/graph.h"

typedef struct pg_labels pg_labels;

/* The caller releases the result with pg_labels_free. */
pg_labels *pg_labels_create(const pg_graph *graph);
void pg_labels_free(pg_labels *labels);

bool pg_type_holds_vertex(const pg_type *type);
/* Whether values of the type need noting and fetching at all. The same on every rank. */
bool pg_labels_needed(const pg_graph *graph, const pg_type *type);

/* Notes an array of values. */
void pg_labels_note(pg_labels *labels, const pg_type *type, const void *values, size_t count);
/* Collective. */
void pg_labels_fetch(pg_labels *labels);
/* Appends the id of the next finite vertex. `context` is the labels, as for a pg_vertex_writer. */
void pg_labels_put(void *context, pg_vertex vertex, pg_buffer *out);
/* In place of that, where ids are integers. */
int64_t pg_labels_number(pg_labels *labels, pg_vertex vertex);

#endif
