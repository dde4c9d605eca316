/* The checked tree as Palgol text, for plans and for comments in generated code. */
#ifndef SEMA_PRINT_H
#define SEMA_PRINT_H

#include "core/buffer.h"
#include "sema/tree.h"

/* Appends one line, with no more brackets than it needs. Casts do not show, and a received value
 * shows as its `origin`. */
void print_expr(pg_buffer *out, const Expr *expr);

/* Appends the shortest text that reads back as the same finite float. */
void print_real(pg_buffer *out, double real);

/* "+", "<=", "sqrt", ... */
const char *operator_spelling(Operator op);
/* "minimum", ...; "" for REDUCE_NONE. */
const char *reducer_spelling(Reducer reducer);
/* ":=", "+=", ... */
const char *write_spelling(WriteOp op);

#endif
