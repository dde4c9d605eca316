/* Programs by name: the user's files, and the installed library. */
#ifndef DRIVER_PROGRAM_FILE_H
#define DRIVER_PROGRAM_FILE_H

#include "sema/check.h"

typedef struct {
    const char *path;
    Program *program;
    Diagnostics diagnostics; /* for errors that only linking finds */
} ProgramFile;

/* Finds, reads and checks a program, or exits with its errors. All lives in the arena. */
ProgramFile program_file_load(pg_arena *arena, const char *name);

/* Appends a line for each installed program: its name, and the first sentence of its comment. */
void list_installed_programs(pg_arena *arena, pg_buffer *out);

#endif
