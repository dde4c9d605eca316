/* The text that describes a checkpoint: a line with the format's version, "key: value" lines, and
 * a checksum of all that. Every version keeps the first and the last line, so a reader can tell a
 * later format from damage. A manifest is a pg_buffer, and a zeroed one has no entries. */
#ifndef PG_JOB_MANIFEST_H
#define PG_JOB_MANIFEST_H

#include "core/buffer.h"

#include <stdbool.h>

enum { PG_CHECKPOINT_VERSION = 1 };

/* Adds an entry, given as "key: value". It holds no line end, and its key no colon. */
void pg_manifest_add(pg_buffer *manifest, const char *format, ...) PG_PRINTF(2, 3);

/* Appends the text of the file. */
void pg_manifest_write(const pg_buffer *manifest, pg_buffer *text);
/* Turns a file's text into a manifest, in place. Returns its version, or 0 if it is damaged. */
int pg_manifest_read(pg_buffer *text);

/* The entry after `entry`, or the first for NULL; NULL at the end. */
const char *pg_manifest_next(const pg_buffer *manifest, const char *entry);
/* The value for a key, inside the manifest; NULL if there is none. */
const char *pg_manifest_find(const pg_buffer *manifest, const char *key_format, ...)
    PG_PRINTF(2, 3);

/* Reads exactly `count` decimal numbers from a value. False for any other text, and for NULL. */
bool pg_manifest_numbers(const char *value, uint64_t *numbers, size_t count);

#endif
