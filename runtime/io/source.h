/* The text of one file or pipe, as UTF-8. Its first bytes, and never its name, say whether it is
 * gzip, zstd or UTF-16. */
#ifndef PG_IO_SOURCE_H
#define PG_IO_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct pg_source pg_source;

typedef struct {
    bool gzip, zstd, utf16;
} pg_storage;

/* "-" is standard input. Neither returns NULL: a failure is a source that has a fault and no text.
 * The second takes the bytes of a file as they are. Release both with pg_source_close. */
pg_source *pg_source_open(const char *path);
pg_source *pg_source_open_at(const char *path, uint64_t offset);
void pg_source_close(pg_source *source);

pg_storage pg_source_storage(const pg_source *source);
/* Fills `room` bytes, or fewer at the end or at a fault. */
size_t pg_source_read(pg_source *source, char *into, size_t room);
/* Once a read has come up short: why, or NULL at a proper end. The source owns the text. */
const char *pg_source_fault(const pg_source *source);

#endif
