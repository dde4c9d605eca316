/* The planner, held against an exhaustive search of the paper's logic, a checker of derivations,
 * and a simulation of the messages. */
#include "chain/chain.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

enum { NAMES = 4, VERTICES = 23, MAX_CHAINS = 8 };

static pg_arena arena;

static int release_arena(void **state) {
    (void)state;
    pg_arena_free(&arena);
    arena = (pg_arena){0};
    return 0;
}

static int draw(uint64_t *seed, int bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((*seed >> 33) % (uint64_t)bound);
}

static Chain random_chain(uint64_t *seed, int length, int names) {
    int *fields = pg_arena_zeroed(&arena, (size_t)length, sizeof(int));
    for (int i = 0; i < length; i++) {
        fields[i] = draw(seed, names);
    }
    return (Chain){fields, length};
}

/* Innermost first: "AB" is B[A[u]]. */
static Chain spelled(const char *letters) {
    size_t length = strlen(letters);
    int *fields = pg_arena_zeroed(&arena, length, sizeof(int));
    for (size_t i = 0; i < length; i++) {
        fields[i] = letters[i] - 'A';
    }
    return (Chain){fields, (int)length};
}

/* ---- Checking a scheme ---- */

/* The index of the first transfer that derives the fact, or -1. */
static int deriver(const Scheme *scheme, bool reply, Chain chain) {
    VEC_EACH (i, scheme->transfers) {
        const Transfer *transfer = &scheme->transfers.items[i];
        if ((transfer->kind == TRANSFER_REPLY) == reply && transfer->chain.length == chain.length &&
            memcmp(transfer->chain.fields, chain.fields, (size_t)chain.length * sizeof(int)) == 0) {
            return i;
        }
    }
    return -1;
}

typedef struct {
    int at[VERTICES];
} PerVertex;

/* For each transfer and each u: the vertex that u's id has reached, or the value that u holds. */
typedef struct {
    const Scheme *scheme;
    int pointers[NAMES][VERTICES];
    PerVertex *learned;
    bool *used;
} Simulation;

/* What a fact gives for each u. It must have been derived before the round. */
static const int *premise(Simulation *run, bool reply, Chain chain, int round) {
    if (reply && chain.length == 1) {
        return run->pointers[chain.fields[0]];
    }
    int index = deriver(run->scheme, reply, chain);
    assert_in_range(index, 0, run->scheme->transfers.count - 1);
    assert_true(run->scheme->transfers.items[index].round < round);
    run->used[index] = true;
    return run->learned[index].at;
}

static void deliver(Simulation *run, int index) {
    Transfer transfer = run->scheme->transfers.items[index];
    assert_int_equal(deriver(run->scheme, transfer.kind == TRANSFER_REPLY, transfer.chain), index);
    assert_int_equal(transfer.kind == TRANSFER_REQUEST, transfer.split == 0);
    assert_in_range(transfer.split, 0, transfer.chain.length - 1);
    Chain prefix = {transfer.chain.fields, transfer.split};
    Chain rest = {transfer.chain.fields + transfer.split, transfer.chain.length - transfer.split};
    const int *holder = transfer.split > 0 ? premise(run, false, prefix, transfer.round) : NULL;
    const int *known = premise(run, true, rest, transfer.round);
    for (int u = 0; u < VERTICES; u++) {
        run->learned[index].at[u] = known[transfer.split > 0 ? holder[u] : u];
    }
}

static void assert_values(Simulation *run, Chain chain) {
    int round = chain_known_after(run->scheme, chain);
    const int *values = premise(run, true, chain, round + 1);
    for (int u = 0; u < VERTICES; u++) {
        int expected = u;
        for (int i = 0; i < chain.length; i++) {
            expected = run->pointers[chain.fields[i]][expected];
        }
        assert_int_equal(values[u], expected);
    }
}

/* Permutations, since long walks along arbitrary pointers meet and would hide a wrong turn. */
static void shuffle_pointers(int pointers[NAMES][VERTICES], uint64_t seed) {
    for (int name = 0; name < NAMES; name++) {
        for (int u = 0; u < VERTICES; u++) {
            int other = draw(&seed, u + 1);
            pointers[name][u] = pointers[name][other];
            pointers[name][other] = u;
        }
    }
}

/* Plans, and checks that the scheme is a derivation with nothing twice and nothing idle, and that
 * running it gives the right values. */
static Scheme checked_plan(const Chain *chains, int count) {
    Scheme scheme = chain_plan(&arena, chains, count);
    size_t transfers = (size_t)scheme.transfers.count;
    Simulation run = {.scheme = &scheme};
    shuffle_pointers(run.pointers, transfers);
    run.learned = pg_arena_zeroed(&arena, transfers, sizeof(PerVertex));
    run.used = pg_arena_zeroed(&arena, transfers, sizeof(bool));
    int round = 0;
    VEC_EACH (i, scheme.transfers) {
        assert_in_range(scheme.transfers.items[i].round, round, round + 1);
        round = scheme.transfers.items[i].round;
        deliver(&run, i);
    }
    assert_int_equal(scheme.rounds, round);
    for (int i = 0; i < count; i++) {
        assert_values(&run, chains[i]);
    }
    VEC_EACH (i, scheme.transfers) {
        assert_true(run.used[i]);
    }
    return scheme;
}

/* ---- The exhaustive search ---- */

/* A chain over two names is a number: a leading 1, then a bit for each field. So u is 1. */
enum { DEPTH = 8, WORDS = 2 << DEPTH };

typedef struct {
    bool knows[WORDS][WORDS]; /* [v][e] is K_v(u) e(u) */
} Knowledge;

static int word_length(int word) {
    return 31 - __builtin_clz((unsigned)word);
}

static int word_after(int prefix, int word) {
    int length = word_length(word);
    return (prefix << length) | (word - (1 << length));
}

/* What holds for all u holds with any chain in place of u. */
static void learn(Knowledge *state, int v, int e) {
    if (state->knows[v][e]) {
        return;
    }
    for (int start = 1; word_after(start, v) < WORDS && word_after(start, e) < WORDS; start++) {
        state->knows[word_after(start, v)][word_after(start, e)] = true;
    }
}

/* Every vertex tells all that it knows to all whom it knows. */
static void pass_all_messages(const Knowledge *before, Knowledge *after) {
    for (int w = 1; w < WORDS; w++) {
        for (int v = 1; v < WORDS; v++) {
            for (int e = 1; before->knows[w][v] && e < WORDS; e++) {
                if (before->knows[w][e]) {
                    learn(after, v, e);
                }
            }
        }
    }
}

static Chain chain_of_word(int word) {
    int length = word_length(word);
    int *fields = pg_arena_zeroed(&arena, (size_t)length, sizeof(int));
    for (int i = 0; i < length; i++) {
        fields[i] = (word >> (length - 1 - i)) & 1;
    }
    return (Chain){fields, length};
}

static void rounds_equal_an_exhaustive_search(void **state) {
    (void)state;
    Knowledge *now = NEW(&arena, Knowledge);
    Knowledge *before = NEW(&arena, Knowledge);
    for (int axiom = 1; axiom <= 3; axiom++) {
        learn(now, 1, axiom);
    }
    int unsettled = WORDS - 2;
    for (int round = 0; unsettled > 0; round++) {
        if (round > 0) {
            *before = *now;
            pass_all_messages(before, now);
        }
        for (int word = 2; word < WORDS; word++) {
            if (now->knows[1][word] && !before->knows[1][word]) {
                Chain chain = chain_of_word(word);
                assert_int_equal(checked_plan(&chain, 1).rounds, round);
                unsettled--;
            }
        }
    }
}

/* ---- Particular schemes ---- */

static void the_fourth_power_is_the_papers_derivation(void **state) {
    (void)state;
    const Transfer expected[] = {{TRANSFER_REQUEST, 1, {NULL, 1}, 0},
                                 {TRANSFER_FORWARD, 2, {NULL, 2}, 1},
                                 {TRANSFER_REPLY, 2, {NULL, 2}, 1},
                                 {TRANSFER_REPLY, 3, {NULL, 4}, 2}};
    Chain chain = spelled("DDDD");
    Scheme scheme = checked_plan(&chain, 1);
    assert_int_equal(scheme.transfers.count, 4);
    VEC_EACH (i, scheme.transfers) {
        assert_int_equal(scheme.transfers.items[i].kind, expected[i].kind);
        assert_int_equal(scheme.transfers.items[i].round, expected[i].round);
        assert_int_equal(scheme.transfers.items[i].chain.length, expected[i].chain.length);
        assert_int_equal(scheme.transfers.items[i].split, expected[i].split);
    }
}

static void chains_share_their_transfers(void **state) {
    (void)state;
    const struct {
        const char *first, *second;
        int transfers;
    } cases[] = {
        {"A", "B", 0},           /* own fields are free */
        {"DD", "DD", 2},         /* the same chain twice */
        {"CA", "CB", 3},         /* one request, two replies */
        {"CDA", "CDB", 4},       /* one request, forwarded once */
        {"DD", "DDDD", 4},       /* the short one is on the way */
        {"CAB", "AB", 4},        /* C[u] has fetched the rest for itself */
        {"ABCDA", "ABCDB", 7},   /* a long prefix */
        {"DDDD", "DDDDDDDD", 6}, /* doubling */
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        Chain chains[] = {spelled(cases[i].first), spelled(cases[i].second)};
        assert_int_equal(checked_plan(chains, 2).transfers.count, cases[i].transfers);
    }
}

static void an_empty_scheme_knows_only_own_fields(void **state) {
    (void)state;
    Scheme scheme = checked_plan(NULL, 0);
    assert_int_equal(scheme.rounds, 0);
    assert_int_equal(chain_known_after(&scheme, spelled("A")), 0);
    assert_int_equal(chain_known_after(&scheme, spelled("AB")), -1);
}

static void company_never_delays_a_chain(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 500; trial++) {
        uint64_t seed = trial;
        Chain chains[MAX_CHAINS];
        int count = 1 + draw(&seed, MAX_CHAINS);
        int names = 1 + draw(&seed, NAMES);
        for (int i = 0; i < count; i++) {
            chains[i] = random_chain(&seed, 1 + draw(&seed, 20), names);
        }
        Scheme together = checked_plan(chains, count);
        int apart = 0;
        for (int i = 0; i < count; i++) {
            Scheme alone = checked_plan(&chains[i], 1);
            assert_int_equal(chain_known_after(&together, chains[i]), alone.rounds);
            apart += alone.transfers.count;
        }
        assert_in_range(together.transfers.count, 0, apart);
    }
}

static void long_chains_take_logarithmic_rounds(void **state) {
    (void)state;
    const int cases[][2] = {{9, 5}, {16, 5}, {17, 6}, {64, 7}, {65, 8}, {600, 11}, {1024, 11}};
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        for (int names = 1; names <= NAMES; names *= 2) {
            Chain chain = random_chain(&seed, cases[i][0], names);
            assert_int_equal(checked_plan(&chain, 1).rounds, cases[i][1]);
        }
    }
    Chain power = random_chain(&seed, 1024, 1);
    assert_int_equal(checked_plan(&power, 1).transfers.count, 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounds_equal_an_exhaustive_search),
        cmocka_unit_test(the_fourth_power_is_the_papers_derivation),
        cmocka_unit_test(chains_share_their_transfers),
        cmocka_unit_test(an_empty_scheme_knows_only_own_fields),
        cmocka_unit_test(company_never_delays_a_chain),
        cmocka_unit_test(long_chains_take_logarithmic_rounds),
    };
    return cmocka_run_group_tests(tests, NULL, release_arena);
}
