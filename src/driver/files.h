/* Whole files, folders and the places of an installation. Paths that are returned live in the
 * arena. Functions that return false leave the cause in errno. */
#ifndef DRIVER_FILES_H
#define DRIVER_FILES_H

#include "core/buffer.h"
#include "driver/words.h"

/* Each appends at most `limit` bytes. */
bool read_descriptor(int descriptor, size_t limit, pg_buffer *out);
bool read_file(const char *path, size_t limit, pg_buffer *out);

bool write_descriptor(int descriptor, const pg_buffer *bytes);
bool write_file(const char *path, const pg_buffer *bytes);

bool same_file(const char *left, const char *right);

/* The paths of a folder's entries in bytewise order, without hidden ones. Empty for no folder. */
Words list_folder(pg_arena *arena, const char *folder);
const char *folder_of(pg_arena *arena, const char *path);
/* Removes what it can of a folder and all below it. Follows no link. */
void remove_tree(const char *folder);

/* The running palgolc. */
const char *own_path(pg_arena *arena);
/* A path below the folder that holds bin/palgolc, wherever that has been moved. */
const char *installed_path(pg_arena *arena, const char *relative);

#endif
