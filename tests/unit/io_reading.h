/* Runs the readers at any number of ranks, with a thread for each and no MPI. */
#ifndef TESTS_IO_READING_H
#define TESTS_IO_READING_H

#include "io/reader.h"

typedef struct {
    const char *paths[4]; /* up to the first NULL */
    const char *vertices;
    pg_read_options options;
    const pg_type *type; /* makes paths[0] an attribute file for the field F */
    bool named;
} Input;

typedef struct {
    bool valid;
    /* "source>target" or "source>target:weight" for each edge, then "id" for each listed vertex or
     * "id=value@FILE:LINE" for each attribute, all with a space between; or else the error. */
    pg_buffer text;
    pg_buffer summary;
    pg_input_facts facts;
} Reading;

/* Aborts if the ranks disagree, or a batch breaks a promise of io/reader.h. */
Reading read_input(const Input *input, int ranks);
bool same_reading(const Reading *one, const Reading *other);
void free_reading(Reading *reading);

/* A new folder, which is removed at exit. Call it once. */
const char *make_scratch_folder(void);
void write_bytes(const char *path, const void *bytes, size_t size);

#endif
