/* The folder that --checkpoint names, which all ranks share.
 *
 * A checkpoint is written as a draft, partial-SALT/, and renamed to checkpoint-SERIAL/ once all of
 * it is durable. Rank 0 does all but the parts. Nothing else in the folder is ever touched.
 * Calls are collective unless they only give a path, and errors end the job. */
#ifndef PG_JOB_STORE_H
#define PG_JOB_STORE_H

#include "core/buffer.h"

#include <stdbool.h>

typedef struct {
    const char *path;
    int folder;        /* on rank 0, open and locked; otherwise -1 */
    size_t count;      /* of the checkpoints found on opening */
    uint64_t *serials; /* theirs, newest first; a serial is never 0 */
    uint64_t last;     /* the greatest serial so far */
    uint64_t salt;     /* of the draft */
    pg_buffer scratch;
} pg_store;

/* Creates the folder if need be, and finds out whether every rank can write there. */
void pg_store_open(pg_store *store, const char *path);
void pg_store_close(pg_store *store);

/* Each is good until the next call on the store. Serial 0 stands for the draft. */
const char *pg_store_path(pg_store *store, uint64_t serial);
const char *pg_store_part_path(pg_store *store, uint64_t serial, int part);

/* Replaces `text` with a checkpoint's manifest; it is empty where that cannot be read. */
void pg_store_read_manifest(pg_store *store, uint64_t serial, pg_buffer *text);

/* Makes an empty draft, with a new salt. */
void pg_store_begin(pg_store *store);
/* Ends the job, without the draft, unless each rank has `written` its part. errno says why not. */
void pg_store_await_parts(pg_store *store, bool written);
/* Adds the manifest, and makes the draft checkpoint number `last`.
 * Then removes every other checkpoint except `kept`. */
void pg_store_commit(pg_store *store, const pg_buffer *manifest_text, uint64_t kept);
/* Removes the drafts that earlier jobs left. */
void pg_store_sweep(pg_store *store);

#endif
