/* The interpreter's values. Each says what it is, so one function compares or copies any. */
#ifndef INTERP_VALUE_H
#define INTERP_VALUE_H

#include "sema/tree.h"
#include "value/value.h"

/* An edge is the sequence (id, weight). Items are immutable, and belong to some arena. */
typedef struct Value {
    enum { VALUE_WHOLE, VALUE_REAL, VALUE_SEQUENCE } form;
    int64_t count; /* of a sequence's items */
    union {
        int64_t whole; /* a bool, an int, or a vertex as a pg_vertex */
        double real;
        struct Value *items;
    };
} Value;

/* A sequence that is still growing. */
typedef struct {
    Value sequence;
    int64_t capacity;
} Collector;

#define NO_ITEMS ((Collector){.sequence.form = VALUE_SEQUENCE})

Value value_whole(int64_t whole);
Value value_real(double real);
/* The caller fills in the items. */
Value value_sequence(pg_arena *arena, int64_t count);
Value value_edge(pg_arena *arena, pg_vertex id, double weight);
/* What a minimum over nothing is; with a negative sign, a maximum. */
Value value_infinity(pg_arena *arena, const Type *type, int64_t sign);
void value_collect(pg_arena *arena, Collector *collector, Value item);

/* Negative, zero or positive. Sequences compare left to right, and a prefix is less. */
int value_compare(Value a, Value b);
/* A copy that lies wholly in the arena. */
Value value_keep(pg_arena *arena, Value value);

/* The job keeps inputs, params and results as C does. The type lives in the arena. */
const pg_type *value_layout(pg_arena *arena, const Type *type);
Value value_load(pg_arena *arena, const pg_type *layout, const void *from);
void value_store(pg_arena *arena, const pg_type *layout, Value value, void *into);

#endif
