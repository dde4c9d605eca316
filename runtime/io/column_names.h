/* What the names in a header mean. */
#ifndef PG_IO_COLUMN_NAMES_H
#define PG_IO_COLUMN_NAMES_H

#include "io/layout.h"

typedef enum {
    PG_UNNAMED,
    PG_LIKELY_NAMED, /* such as parent and child, which could be an edge between two names */
    PG_SURELY_NAMED, /* such as source and target */
} pg_naming;

/* Finds the source, target and weight by name; each that has none gets PG_NONE. The result is for
 * the first two. */
pg_naming pg_name_columns(const pg_row *header, int columns[3]);

/* The column with just this name, or failing that in another case; or PG_NONE. */
int pg_find_column(const pg_row *header, pg_span name);

/* Such as "id" or "Vertex". */
bool pg_names_an_id(pg_span name);
/* What pandas and R write above a data frame's index. */
bool pg_names_row_numbers(pg_span name);
/* A time or a label, which may be a number but is not a weight. */
bool pg_names_no_weight(pg_span name);

#endif
