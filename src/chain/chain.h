/* The knowledge-logic search: chains in, rounds of transfers out.
 *
 * Two kinds of fact matter. "u knows the chain" holds from the start for a chain of one field.
 * "The vertex at the end of the chain knows u" is what lets that vertex answer. Each transfer
 * derives one such fact by the message-passing axiom. */
#ifndef CHAIN_CHAIN_H
#define CHAIN_CHAIN_H

#include "base/vec.h"

/* Fields by number, innermost first: A[B[u]] is {B, A}. */
typedef struct {
    const int *fields;
    int length;
} Chain;

typedef enum {
    TRANSFER_REQUEST, /* u knows `chain`, and sends u there; `split` is 0 */
    TRANSFER_FORWARD, /* the end of the first `split` fields knows u and the rest: it passes u on */
    TRANSFER_REPLY,   /* the same vertex sends the value of the rest to u, so u knows `chain` */
} TransferKind;

typedef struct {
    TransferKind kind;
    int round; /* from 1; its premises are derived in earlier rounds */
    Chain chain;
    int split;
} Transfer;

typedef struct {
    VEC(Transfer) transfers; /* by round; no fact is derived twice */
    int rounds;
} Scheme;

/* Plans the chains together. Each is known after the fewest rounds that it could take alone, and
 * among such schemes the search prefers few transfers. The transfers are in the arena, and their
 * chains point into the fields of those given, which must outlive them. */
Scheme chain_plan(pg_arena *arena, const Chain *chains, int count);

/* The round after which u knows the chain, or -1 if the scheme does not derive it. */
int chain_known_after(const Scheme *scheme, Chain chain);

#endif
