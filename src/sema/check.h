/* The front end's entry: from the bytes of a .pal file to the checked tree. */
#ifndef SEMA_CHECK_H
#define SEMA_CHECK_H

#include "base/diagnostics.h"
#include "sema/tree.h"

/* Returns NULL if the program has errors. `diagnostics` needs no setting up, and is overwritten.
 * The program and the diagnostics live in `arena`; `path` and `text` need not outlive the call.
 * A caller need not read more than MAX_PROGRAM_BYTES + 1 bytes (base/limits.h) of a file. */
Program *check_source(pg_arena *arena, const char *path, const char *text, size_t size,
                      Diagnostics *diagnostics);

#endif
