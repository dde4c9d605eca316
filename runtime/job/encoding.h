/* Values as a checkpoint stores them, which does not follow how a compiler lays them out.
 *
 * Little-endian, with no padding: a bool is 1 byte, a vertex 4, an int or a float 8. A tuple is its
 * members, and a list is an 8-byte count and its items. */
#ifndef PG_JOB_ENCODING_H
#define PG_JOB_ENCODING_H

#include "value/value.h"

/* Appends `count` values that lie side by side. */
void pg_encode(const pg_type *type, const void *values, size_t count, pg_buffer *out);

typedef struct {
    pg_cursor bytes;
    pg_vertex vertices; /* in the graph */
    pg_arena *arena;    /* for lists */
} pg_decoder;

/* False if the bytes end early, or are no values of the type. */
bool pg_decode(pg_decoder *decoder, const pg_type *type, void *values, size_t count);

#endif
