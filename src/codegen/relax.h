/* Prints a reordered loop as two functions, where N is the loop's index:
 *
 *     static void relax_N_begin(void);
 *     static pg_relax_status relax_N_step(void);
 *
 * An exchange follows the first, and each PG_RELAX_MORE of the second. The text goes after the
 * declarations of columns and globals. */
#ifndef CODEGEN_RELAX_H
#define CODEGEN_RELAX_H

#include "codegen/emit.h"
#include "opt/monotone.h"

void emit_relaxation(Emitter *emitter, const Item *loop, const Relaxation *relaxation,
                     int first_channel);

#endif
