/* The facts that a search has derived so far: a stack, so that a trial can be taken back, with a
 * hash index by content, so that equal stretches of different chains are one fact.
 * Everything lives in the arena that it is given. */
#ifndef CHAIN_FACTS_H
#define CHAIN_FACTS_H

#include "chain/chain.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    KNOWS_VALUE, /* K_u chain(u): u knows the chain */
    KNOWS_ASKER, /* K_chain(u) u: the vertex at the end of the chain knows u */
    CLAIM_KINDS,
} ClaimKind;

/* A proposition about a stretch of one of the chains being planned. */
typedef struct {
    ClaimKind kind;
    Chain chain;
    const uint64_t *hashes; /* [i] covers all that precedes field i, up to i = length */
} Claim;

typedef struct {
    Claim claim;
    int split; /* as in Transfer */
    int round;
    bool listed; /* it is in the scheme */
    uint64_t hash;
    int older; /* the next fact of its bucket, counted from 1; 0 for none */
} Fact;

typedef struct {
    pg_arena *arena;
    VEC(Fact) stack;
    int *buckets; /* the newest fact of each, counted from 1 */
    int bucket_bits;
    uint64_t *powers; /* of the hash's multiplier, by length */
} Facts;

/* Ready for claims about any stretch of these chains. */
Facts facts_for(pg_arena *arena, const Chain *chains, int count);

/* The claim that u knows the whole chain. */
Claim facts_goal(const Facts *facts, Chain chain);

/* The newest derivation of the claim, or NULL. The pointer lasts until the next push. */
Fact *facts_find(const Facts *facts, Claim claim);

void facts_push(Facts *facts, Claim claim, int split, int round);

/* Forgets all but the oldest `count` facts. */
void facts_rewind(Facts *facts, int count);

bool chain_equal(Chain a, Chain b);

#endif
