/* How Palgol values lie in memory, and operations that work on any of them through a type
 * descriptor. Generated code is typed and uses these only off its hot paths. */
#ifndef PG_VALUE_VALUE_H
#define PG_VALUE_VALUE_H

#include "core/arena.h"
#include "core/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* A vertex is its place, from 0, in the ascending order of all ids. */
typedef int32_t pg_vertex;
#define PG_VERTEX_INF INT32_MAX
#define PG_VERTEX_NEG_INF INT32_MIN
#define PG_MAX_VERTICES (INT32_MAX - 1)

/* The two extremes of an int stand for the infinities. A float is a double, and never a NaN. */
typedef int64_t pg_int;
#define PG_INT_INF INT64_MAX
#define PG_INT_NEG_INF INT64_MIN

/* Lists are immutable, and their items belong to some arena. */
typedef struct {
    const void *items;
    int64_t size;
} pg_list;

typedef struct {
    pg_vertex id;
    double w;
} pg_edge;

typedef enum { PG_BOOL, PG_VERTEX, PG_INT, PG_FLOAT, PG_TUPLE, PG_LIST } pg_kind;

/* A tuple is a C struct. An edge is the tuple (vertex, float). */
typedef struct pg_type {
    pg_kind kind;
    size_t size;
    bool flat;                          /* holds no list, so a byte copy is a whole copy */
    int count;                          /* of parts: a tuple's members, or 1 for a list's item */
    const struct pg_type *const *parts; /* NULL for scalars */
    const size_t *offsets;              /* tuples only */
} pg_type;

extern const pg_type pg_type_bool, pg_type_vertex, pg_type_int, pg_type_float, pg_type_edge;

/* Negative, zero or positive. Tuples and lists compare left to right; a prefix is less. */
int pg_value_compare(const pg_type *type, const void *a, const void *b);

/* Moves every list inside `value` into `arena`. */
void pg_value_keep(const pg_type *type, void *value, pg_arena *arena);

/* What a field holds before its first write: 0, false, [], or inf for a vertex. */
void pg_value_default(const pg_type *type, void *value);

/* The form that travels between ranks of one job. */
void pg_value_pack(const pg_type *type, const void *value, pg_buffer *out);
void pg_value_unpack(const pg_type *type, void *value, pg_cursor *in, pg_arena *arena);

/* Appends the type as the language writes it, such as "[(vertex, float)]". */
void pg_type_describe(const pg_type *type, pg_buffer *out);

/* A value for each vertex that this rank owns. */
typedef struct {
    const char *name;
    const pg_type *type;
    void *data;    /* a pg_array */
    pg_arena heap; /* holds the lists in `data` */
    size_t live;   /* the heap's size after it was last compacted */
} pg_column;

/* Allocates `count` default values. */
void pg_column_create(pg_column *column, size_t count);
/* Gives every place a value without lists. `zeroed` says that all its bytes are 0 already. */
void pg_column_fill(pg_column *column, size_t count, const void *value, bool zeroed);
void pg_column_free(pg_column *column);

#endif
