/* A stack of facts with chained buckets. The hash is a polynomial, so that of any stretch follows
 * from two prefix hashes, and a look-up that misses costs the same at any length. */
#include "chain/facts.h"

#include <string.h>

static const uint64_t MULTIPLIER = 0x9E3779B97F4A7C15U;

/* A scheme has at most two facts for each field, and most look-ups should meet an empty bucket. */
enum { BUCKETS_PER_FIELD = 8, MAX_BUCKET_BITS = 20 };

bool chain_equal(Chain a, Chain b) {
    return a.length == b.length && memcmp(a.fields, b.fields, (size_t)a.length * sizeof(int)) == 0;
}

Facts facts_for(pg_arena *arena, const Chain *chains, int count) {
    size_t fields = 0;
    int longest = 0;
    for (int i = 0; i < count; i++) {
        fields += (size_t)chains[i].length;
        longest = chains[i].length > longest ? chains[i].length : longest;
    }
    Facts facts = {.arena = arena, .bucket_bits = 1};
    while (facts.bucket_bits < MAX_BUCKET_BITS &&
           ((size_t)1 << facts.bucket_bits) < fields * BUCKETS_PER_FIELD) {
        facts.bucket_bits++;
    }
    facts.buckets = pg_arena_zeroed(arena, (size_t)1 << facts.bucket_bits, sizeof(int));
    facts.powers = pg_arena_zeroed(arena, (size_t)longest + 1, sizeof(uint64_t));
    facts.powers[0] = 1;
    for (int i = 0; i < longest; i++) {
        facts.powers[i + 1] = facts.powers[i] * MULTIPLIER;
    }
    return facts;
}

Claim facts_goal(const Facts *facts, Chain chain) {
    uint64_t *hashes = pg_arena_zeroed(facts->arena, (size_t)chain.length + 1, sizeof(uint64_t));
    for (int i = 0; i < chain.length; i++) {
        hashes[i + 1] = hashes[i] * MULTIPLIER + (uint64_t)chain.fields[i] + 1;
    }
    return (Claim){KNOWS_VALUE, chain, hashes};
}

static uint64_t hash_of(const Facts *facts, Claim claim) {
    int length = claim.chain.length;
    uint64_t stretch = claim.hashes[length] - claim.hashes[0] * facts->powers[length];
    return (stretch * CLAIM_KINDS + claim.kind) * MULTIPLIER;
}

static int *bucket_of(const Facts *facts, uint64_t hash) {
    return &facts->buckets[hash >> (64 - facts->bucket_bits)];
}

Fact *facts_find(const Facts *facts, Claim claim) {
    uint64_t hash = hash_of(facts, claim);
    for (int at = *bucket_of(facts, hash); at != 0; at = facts->stack.items[at - 1].older) {
        Fact *fact = &facts->stack.items[at - 1];
        if (fact->hash == hash && fact->claim.kind == claim.kind &&
            chain_equal(fact->claim.chain, claim.chain)) {
            return fact;
        }
    }
    return NULL;
}

void facts_push(Facts *facts, Claim claim, int split, int round) {
    uint64_t hash = hash_of(facts, claim);
    int *bucket = bucket_of(facts, hash);
    Fact fact = {.claim = claim, .split = split, .round = round, .hash = hash, .older = *bucket};
    VEC_PUSH(facts->arena, facts->stack, fact);
    *bucket = facts->stack.count;
}

void facts_rewind(Facts *facts, int count) {
    while (facts->stack.count > count) {
        const Fact *newest = &facts->stack.items[--facts->stack.count];
        *bucket_of(facts, newest->hash) = newest->older;
    }
}
