/* The search for derivations, backwards from each goal through the message-passing axiom:
 *
 *     K_w e  and  K_w v   give   K_v e   one round later.
 *
 * The go-between w is the end of a prefix of the chain, and "w knows the rest" generalizes to
 * "u knows the rest". Every question carries a deadline that falls by one in its premises, so the
 * search cannot go round in a circle, and every answer may be memoized.
 *
 * The fewest rounds are exact. The fewest transfers is a problem like that of addition chains, so
 * there the search looks one choice ahead: it tries each go-between, finishes the derivation
 * greedily, counts the facts that are new, and takes the trial back. */
#include "chain/chain.h"

#include "chain/facts.h"

#include <limits.h>
#include <stdlib.h>

/* Costs count transfers. Two of them and one more must not overflow. */
enum { IMPOSSIBLE = INT_MAX / 4 };

typedef struct {
    Facts facts;
    int longest;
    /* cost_alone by deadline, then by length and kind: the axioms treat all fields alike, so
     * chains of one length have the same derivations. 0 is "not asked yet". */
    VEC(int *) memo;
} Search;

/* What the go-between must know. It is u itself at split 0, and then `asker` is an axiom. */
typedef struct {
    Claim asker, rest;
} Premises;

static int larger(int a, int b) {
    return a > b ? a : b;
}

/* ---- The logic ---- */

/* Every vertex knows itself and its own fields. */
static bool is_axiom(Claim claim) {
    return claim.chain.length <= (claim.kind == KNOWS_VALUE ? 1 : 0);
}

/* A vertex gains nothing by sending a value to itself. */
static int first_split(Claim claim) {
    return claim.kind == KNOWS_VALUE ? 1 : 0;
}

static Premises premises_of(Claim claim, int split) {
    Chain prefix = {claim.chain.fields, split};
    Chain rest = {claim.chain.fields + split, claim.chain.length - split};
    return (Premises){{KNOWS_ASKER, prefix, claim.hashes},
                      {KNOWS_VALUE, rest, claim.hashes + split}};
}

/* ---- One claim, with nothing shared ---- */

/* The fewest transfers that derive the claim from the axioms by the deadline, or IMPOSSIBLE. */
static int cost_alone(Search *search, Claim claim, int deadline) {
    if (is_axiom(claim)) {
        return 0;
    }
    if (deadline == 0) {
        return IMPOSSIBLE;
    }
    int *cost = &search->memo.items[deadline - 1][claim.chain.length * CLAIM_KINDS + claim.kind];
    if (*cost == 0) {
        *cost = IMPOSSIBLE;
        for (int split = first_split(claim); split < claim.chain.length; split++) {
            Premises premises = premises_of(claim, split);
            int through = 1 + cost_alone(search, premises.asker, deadline - 1) +
                          cost_alone(search, premises.rest, deadline - 1);
            *cost = through < *cost ? through : *cost;
        }
    }
    return *cost;
}

static int fewest_rounds(Search *search, Claim goal) {
    pg_arena *arena = search->facts.arena;
    int rounds = 0;
    while (cost_alone(search, goal, rounds) == IMPOSSIBLE) {
        if (++rounds > search->memo.count) {
            size_t cells = ((size_t)search->longest + 1) * CLAIM_KINDS;
            VEC_PUSH(arena, search->memo, pg_arena_zeroed(arena, cells, sizeof(int)));
        }
    }
    return rounds;
}

/* ---- Claims together ---- */

/* The round after which the claim holds, or IMPOSSIBLE if it has not been derived. */
static int round_of(const Search *search, Claim claim) {
    if (is_axiom(claim)) {
        return 0;
    }
    const Fact *fact = facts_find(&search->facts, claim);
    return fact != NULL ? fact->round : IMPOSSIBLE;
}

/* At most this many new transfers derive the claim by the deadline. */
static int cost_bound(Search *search, Claim claim, int deadline) {
    int alone = cost_alone(search, claim, deadline);
    return alone != IMPOSSIBLE && round_of(search, claim) <= deadline ? 0 : alone;
}

/* Ways to price a go-between. Each gives IMPOSSIBLE or more if it cannot meet the deadline. */
typedef int Price(Search *search, Claim claim, int split, int deadline);

static int price_by_bound(Search *search, Claim claim, int split, int deadline) {
    Premises premises = premises_of(claim, split);
    return 1 + cost_bound(search, premises.asker, deadline - 1) +
           cost_bound(search, premises.rest, deadline - 1);
}

/* A tie goes to the longest prefix, which a chain that differs only in its end can share. */
static int cheapest_split(Search *search, Claim claim, int deadline, Price *price, int *cost) {
    int best = 0;
    *cost = IMPOSSIBLE;
    for (int split = claim.chain.length - 1; split >= first_split(claim) && *cost > 1; split--) {
        int through = price(search, claim, split, deadline);
        if (through < *cost) {
            *cost = through;
            best = split;
        }
    }
    return best;
}

static void derive(Search *search, Claim claim, int deadline, Price *price);

static void derive_through(Search *search, Claim claim, int split, int deadline, Price *price) {
    Premises premises = premises_of(claim, split);
    derive(search, premises.asker, deadline - 1, price);
    derive(search, premises.rest, deadline - 1, price);
    int ready = larger(round_of(search, premises.asker), round_of(search, premises.rest));
    facts_push(&search->facts, claim, split, ready + 1);
}

/* A fact that holds too late is derived again, and the new derivation hides the old. */
static void derive(Search *search, Claim claim, int deadline, Price *price) {
    if (round_of(search, claim) <= deadline) {
        return;
    }
    int cost = 0;
    int split = cheapest_split(search, claim, deadline, price_by_bound, &cost);
    if (cost > 1 && price != price_by_bound) {
        split = cheapest_split(search, claim, deadline, price, &cost);
    }
    derive_through(search, claim, split, deadline, price);
}

static int price_by_trial(Search *search, Claim claim, int split, int deadline) {
    if (price_by_bound(search, claim, split, deadline) >= IMPOSSIBLE) {
        return IMPOSSIBLE;
    }
    int before = search->facts.stack.count;
    derive_through(search, claim, split, deadline, price_by_bound);
    int added = search->facts.stack.count - before;
    facts_rewind(&search->facts, before);
    return added;
}

/* ---- The scheme ---- */

static TransferKind kind_of(const Fact *fact) {
    if (fact->claim.kind == KNOWS_VALUE) {
        return TRANSFER_REPLY;
    }
    return fact->split == 0 ? TRANSFER_REQUEST : TRANSFER_FORWARD;
}

/* Lists what the claim rests on, each fact as early as its premises allow, and returns its round.
 * Hidden derivations are never reached, so what only they needed drops out. */
static int list_transfers(Search *search, Claim claim, Scheme *listed) {
    if (is_axiom(claim)) {
        return 0;
    }
    Fact *fact = facts_find(&search->facts, claim);
    if (!fact->listed) {
        Premises premises = premises_of(claim, fact->split);
        int asker = list_transfers(search, premises.asker, listed);
        fact->round = 1 + larger(asker, list_transfers(search, premises.rest, listed));
        fact->listed = true;
        Transfer transfer = {kind_of(fact), fact->round, claim.chain, fact->split};
        VEC_PUSH(search->facts.arena, listed->transfers, transfer);
        listed->rounds = larger(listed->rounds, fact->round);
    }
    return fact->round;
}

static Scheme sorted_by_round(pg_arena *arena, const Scheme *listed) {
    Scheme scheme = {.rounds = listed->rounds};
    for (int round = 1; round <= listed->rounds; round++) {
        VEC_EACH (i, listed->transfers) {
            if (listed->transfers.items[i].round == round) {
                VEC_PUSH(arena, scheme.transfers, listed->transfers.items[i]);
            }
        }
    }
    return scheme;
}

/* Short chains have the least choice, so they go first and longer ones build on them. Ties go by
 * content, which makes the scheme independent of the order in which a step names its chains. */
static int compare_goals(const void *left, const void *right) {
    Chain a = ((const Claim *)left)->chain;
    Chain b = ((const Claim *)right)->chain;
    int order = a.length - b.length;
    for (int i = 0; order == 0 && i < a.length; i++) {
        order = (a.fields[i] > b.fields[i]) - (a.fields[i] < b.fields[i]);
    }
    return order;
}

Scheme chain_plan(pg_arena *arena, const Chain *chains, int count) {
    pg_arena scratch = {0};
    Search search = {.facts = facts_for(&scratch, chains, count)};
    Claim *goals = pg_arena_zeroed(&scratch, (size_t)count, sizeof(Claim));
    for (int i = 0; i < count; i++) {
        goals[i] = facts_goal(&search.facts, chains[i]);
        search.longest = larger(search.longest, chains[i].length);
    }
    qsort(goals, (size_t)count, sizeof(Claim), compare_goals);
    for (int i = 0; i < count; i++) {
        derive(&search, goals[i], fewest_rounds(&search, goals[i]), price_by_trial);
    }
    Scheme listed = {0};
    for (int i = 0; i < count; i++) {
        list_transfers(&search, goals[i], &listed);
    }
    Scheme scheme = sorted_by_round(arena, &listed);
    pg_arena_free(&scratch);
    return scheme;
}

int chain_known_after(const Scheme *scheme, Chain chain) {
    if (is_axiom((Claim){.kind = KNOWS_VALUE, .chain = chain})) {
        return 0;
    }
    VEC_EACH (i, scheme->transfers) {
        const Transfer *transfer = &scheme->transfers.items[i];
        if (transfer->kind == TRANSFER_REPLY && chain_equal(transfer->chain, chain)) {
            return transfer->round;
        }
    }
    return -1;
}
