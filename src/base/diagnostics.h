/* Errors in a program's text, collected so that one run reports all that are independent. */
#ifndef BASE_DIAGNOSTICS_H
#define BASE_DIAGNOSTICS_H

#include "base/vec.h"
#include "core/buffer.h"

#include <stdbool.h>
#include <stdio.h>

/* Both count from 1. Columns count bytes of UTF-8, as Vim and clang do. */
typedef struct {
    int line, column;
} Position;

/* Without line ends; line n is items[n - 1]. */
typedef VEC(const char *) SourceLines;

typedef struct {
    Position at;
    const char *message;
} Diagnostic;

/* Whoever reads the source sets the first three members. Everything lives in that arena. */
typedef struct {
    pg_arena *arena;
    const char *path;
    SourceLines lines;
    VEC(Diagnostic) errors; /* the first MAX_ERRORS_SHOWN, by position */
    int count;              /* of all errors, shown or not */
} Diagnostics;

/* A message gives the cause and then, after a semicolon, the remedy. A second error at one
 * position is taken for an echo of the first, and dropped. */
void diagnose(Diagnostics *diagnostics, Position at, const char *format, ...) PG_PRINTF(3, 4);
void diagnose_with(Diagnostics *diagnostics, Position at, const char *format, va_list arguments)
    PG_PRINTF(3, 0);

/* For each error: "path:line:column: error: message", the line, and a caret. */
void diagnostics_format(const Diagnostics *diagnostics, pg_buffer *out);
void diagnostics_print(const Diagnostics *diagnostics, FILE *out);

#endif
