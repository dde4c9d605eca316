/* A file that appears under its name only when it is whole.
 *
 * The text goes into a temporary file beside the target, which is renamed at the end, or removed
 * if the process exits or is ended by a signal first. What cannot be replaced (standard output, a
 * device, a FIFO) is written directly. A symbolic link is followed, and stays a link. A name that
 * ends in .gz or .zst is compressed.
 *
 * One process calls open, begin, write, commit and close. Between begin and commit, others may add
 * their parts to the temporary file through pg_output_join. A call that fails appends a message
 * such as "cannot write x.tsv: No space left on device" to `error`. */
#ifndef PG_IO_OUTPUT_H
#define PG_IO_OUTPUT_H

#include "core/buffer.h"

#include <stdbool.h>

typedef struct pg_output pg_output;

/* Finds out whether `path` can be written, and leaves nothing on disk. NULL or "-" is standard
 * output. Returns NULL on failure. The caller releases the result with pg_output_close. */
pg_output *pg_output_open(const char *path, pg_buffer *error);
bool pg_output_begin(pg_output *output, pg_buffer *error);

/* After pg_output_begin: the temporary file's path, or NULL where the target is compressed or
 * written directly, and so is written only by this process and in order. */
const char *pg_output_temporary(const pg_output *output);
/* Opens another process's temporary file; `path` is for messages. Returns NULL if this process
 * cannot reach it, as on a host that does not share the folder. */
pg_output *pg_output_join(const char *path, const char *temporary);

/* Appends. Once the reader of a pipe has gone, it succeeds and writes nothing. */
bool pg_output_write(pg_output *output, const void *bytes, size_t size, pg_buffer *error);
/* Only for a temporary file. */
bool pg_output_write_at(pg_output *output, uint64_t offset, const void *bytes, size_t size,
                        pg_buffer *error);
/* The reader of the pipe has gone, so there is no point in making more text. */
bool pg_output_unread(const pg_output *output);

/* Ends the writing. Those who joined call it first; the opener's call gives the file its name. */
bool pg_output_commit(pg_output *output, pg_buffer *error);
/* Without a commit, the opener's call removes the temporary file. Accepts NULL. */
void pg_output_close(pg_output *output);

/* Begin, write and commit in one call. */
bool pg_output_whole(pg_output *output, const void *bytes, size_t size, pg_buffer *error);

#endif
