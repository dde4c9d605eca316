/* What a value depends on, and how a work list comes to hear when that changes.
 *
 * Everything that is remembered belongs to one loop, the innermost around it, and is forgotten when
 * that loop is entered. So only changes made inside that loop need to be heard of. */
#ifndef OPT_INPUTS_H
#define OPT_INPUTS_H

#include "stm/machine.h"

typedef struct {
    pg_arena *arena;
    Machine *machine;
    Loop *loop;
    Watcher watcher;
} Listener;

/* Why a node's value can change in the loop with nothing to say so; NULL if it cannot. Received
 * values are the caller's business. */
const char *changes_unheard(const Expr *expr, const Loop *loop);

void listen_to_field(const Listener *listener, const Field *field);
/* To the own fields, lets and aggregates that the trees read. */
void listen_to_expr(const Listener *listener, const Expr *expr);
void listen_to_block(const Listener *listener, Block block);

/* The operators with which a loop writes a field, a bit for each. */
unsigned operators_in_loop(const Machine *machine, const Loop *loop, const Field *field);
/* Whether those all move a value the same way, and do nothing when repeated. */
bool is_one_way(unsigned operators);

#endif
