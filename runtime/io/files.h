/* The files behind the paths that a user gives. */
#ifndef PG_IO_FILES_H
#define PG_IO_FILES_H

#include "io/layout.h"

typedef struct {
    const char *path;
    pg_role role;
    bool stream; /* it can be read only once, and only by rank 0 */
    uint64_t size;
} pg_file;

/* A zeroed list is empty and ready. */
typedef struct {
    pg_buffer entries; /* of pg_file */
    pg_arena paths;
    uint64_t passed_over; /* what the folders hold besides parts */
} pg_files;

PG_INLINE int pg_files_count(const pg_files *files) {
    return (int)(files->entries.size / sizeof(pg_file));
}

PG_INLINE pg_file *pg_files_at(const pg_files *files, int index) {
    return (pg_file *)files->entries.data + index;
}

/* Adds a file, "-", or the parts in a folder, in the order of their names. */
bool pg_files_add(pg_files *files, const char *path, pg_role role, pg_buffer *error);
/* Adds x.v for each x.e, or makes it a vertex file if it is listed, and puts such files last. */
void pg_files_pair_vertices(pg_files *files);

void pg_files_pack(const pg_files *files, pg_buffer *out);
void pg_files_unpack(pg_files *files, pg_cursor *in);
void pg_files_free(pg_files *files);

#endif
