/* Machine in, C out. */
#ifndef CODEGEN_CODEGEN_H
#define CODEGEN_CODEGEN_H

#include "stm/machine.h"

/* Appends a whole translation unit, which includes "palgol.h" and defines main. */
void codegen(const Machine *machine, pg_buffer *out);

#endif
