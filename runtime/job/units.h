/* Quantities as people read them. Each result is a small value, to be used within its statement. */
#ifndef PG_JOB_UNITS_H
#define PG_JOB_UNITS_H

#include <stdint.h>

typedef struct {
    char text[64];
} pg_phrase;

/* "62,586". */
pg_phrase pg_grouped(uint64_t count);
/* "1 vertex", "62,586 vertices". */
pg_phrase pg_counted(uint64_t count, const char *one, const char *many);
/* "12.5 ms", "3.21 s", "2 h 05 min". */
pg_phrase pg_duration(double seconds);
/* "512 B", "1.5 MiB". */
pg_phrase pg_byte_size(uint64_t bytes);

#endif
