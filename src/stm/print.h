/* The machine for people: in words, and for Graphviz. Both append to `out`. */
#ifndef STM_PRINT_H
#define STM_PRINT_H

#include "stm/machine.h"

void print_plan(const Machine *machine, pg_buffer *out);
void print_dot(const Machine *machine, pg_buffer *out);

#endif
