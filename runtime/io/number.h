/* Numbers to text and back, whatever the locale. */
#ifndef PG_IO_NUMBER_H
#define PG_IO_NUMBER_H

#include "io/span.h"

#include <stdint.h>

/* The writers need this much room, write no NUL, and return the end of their text. */
enum { PG_NUMBER_ROOM = 48 };

/* In plain digits, the two extremes too: right for an id. */
char *pg_put_integer(char *at, int64_t value);
/* The shortest text that reads back the same; a whole number has no fraction, and -0 is 0. */
char *pg_put_float(char *at, double value);

/* An integer just as pg_put_integer writes it, so not 007, +7 or -0. */
bool pg_parse_id(pg_span text, int64_t *value);
/* Also takes leading zeros, a plus sign, a fraction of zeros, and below 2^53 forms such as 1e+05.
 */
bool pg_parse_integer(pg_span text, int64_t *value);
/* A decimal number, inf or infinity. Never yields a NaN or -0; overflow is a failure. */
bool pg_parse_float(pg_span text, double *value);

#endif
