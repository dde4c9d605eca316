/* The machine for people: in words, and for Graphviz. Each function appends to `out`. */
#ifndef STM_PRINT_H
#define STM_PRINT_H

#include "stm/machine.h"

void print_plan(const Machine *machine, pg_buffer *out);
void print_dot(const Machine *machine, pg_buffer *out);

/* What a state does, a line for each action. A branch is indented by two spaces. */
void print_actions(const Machine *machine, const State *state, pg_buffer *out);

/* Who sends what to whom along a route or in an answer, in Palgol. */
typedef struct {
    const char *from, *to, *value;
} Delivery;

Delivery delivery_of(const Source *source);

#endif
