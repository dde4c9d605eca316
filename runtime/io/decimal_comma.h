/* Numbers as much of the world's spreadsheets write them: 0,5 for a half, and 1.600 for 1600. */
#ifndef PG_IO_DECIMAL_COMMA_H
#define PG_IO_DECIMAL_COMMA_H

#include "core/arena.h"
#include "io/span.h"

/* Such as 1.600 or -12,345, where `mark` could as well set off the thousands as the fraction. */
bool pg_may_group_thousands(pg_span text, char mark);

/* A copy with a point for the comma, if that is a number; otherwise the text itself. */
pg_span pg_with_decimal_point(pg_span text, pg_arena *arena);

#endif
