/* Running the C compiler. Every function here exits with a message if that fails. */
#ifndef DRIVER_CC_H
#define DRIVER_CC_H

#include "driver/program_file.h"
#include "driver/request.h"

/* All that decides what a build gives. */
typedef struct {
    ProgramFile *source;
    Words before;                  /* the compiler and its flags */
    const char *c;                 /* the generated code; NULL for none */
    Words extern_files;            /* as the compiler is given them */
    Words after;                   /* libraries, and the user's flags */
    const char *runtime, *headers; /* what the generated code is built against */
    bool native;                   /* the result may run on this kind of processor only */
} Recipe;

/* The recipes live in the arena, and point to `source` and `c`. */
Recipe recipe_for_job(pg_arena *arena, const Request *request, ProgramFile *source, const char *c);
/* A shared object with the extern functions, for the interpreter. */
Recipe recipe_for_externs(pg_arena *arena, const Request *request, ProgramFile *source);

/* `target` appears only when whole, so a failed build leaves an older one as it was. */
void cc_build(pg_arena *arena, const Recipe *recipe, const char *target);

/* Appends a C file with the headers that it includes, as this recipe would compile it. */
void cc_preprocess(pg_arena *arena, const Recipe *recipe, const char *file, pg_buffer *out);

#endif
