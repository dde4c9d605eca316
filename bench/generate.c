/* Writes a benchmark graph to standard output as a text edge list.
 *
 * Edges stream out as they are drawn, so size costs no memory beyond Kronecker's shuffle. Shapes
 * and weights come from separate random streams, so every form of a graph has the same edges.
 * There are no self-loops, which engines treat differently; repeats stay. */
#include "adjacency.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_BYTES = 1 << 20, LONGEST_LINE = 128, LARGEST_WEIGHT = 255 };

typedef struct {
    uint64_t shape_state, weight_state;
    bool weights, names;
    uint32_t first_id;
    size_t used;
    char buffer[BUFFER_BYTES];
} Generator;

/* SplitMix64. */
static uint64_t draw(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebU;
    return bits ^ (bits >> 31);
}

static uint32_t draw_below(uint64_t *state, uint32_t limit) {
    return (uint32_t)(((draw(state) >> 32) * limit) >> 32);
}

static bool chance(Generator *g, uint32_t percent) {
    return draw_below(&g->shape_state, 100) < percent;
}

static void flush(Generator *g) {
    if (fwrite(g->buffer, 1, g->used, stdout) != g->used || fflush(stdout) != 0) {
        fail("cannot write the graph");
    }
    g->used = 0;
}

static char *put_number(char *at, uint32_t number) {
    char digits[10];
    int count = 0;
    do {
        digits[count++] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    while (count > 0) {
        *at++ = digits[--count];
    }
    return at;
}

static char *put_vertex(const Generator *g, char *at, uint32_t vertex) {
    return put_number(g->names ? stpcpy(at, "user_") : at, g->first_id + vertex);
}

static void put_edge(Generator *g, uint32_t from, uint32_t to) {
    char *at = put_vertex(g, g->buffer + g->used, from);
    *at++ = ' ';
    at = put_vertex(g, at, to);
    if (g->weights) {
        *at++ = ' ';
        at = put_number(at, 1 + draw_below(&g->weight_state, LARGEST_WEIGHT));
    }
    *at++ = '\n';
    g->used = (size_t)(at - g->buffer);
    if (g->used > BUFFER_BYTES - LONGEST_LINE) {
        flush(g);
    }
}

static uint32_t *shuffled_ids(Generator *g, uint32_t count) {
    uint32_t *ids = allocate(count, sizeof *ids);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t other = draw_below(&g->shape_state, i + 1);
        ids[i] = ids[other];
        ids[other] = i;
    }
    return ids;
}

/* Graph500's quadrants (0.57, 0.19, 0.19, 0.05), 16 random bits a level. At size 1, scale 20 with
 * 16 edges a vertex; otherwise that many times the edges, at the nearest scale. */
static void kron(Generator *g, double size) {
    enum { A = 57 * 65536 / 100, AB = 76 * 65536 / 100, ABC = 95 * 65536 / 100 };
    int scale = 20 + (int)lround(log2(size));
    uint32_t *ids = shuffled_ids(g, 1U << scale);
    for (long left = lround(size * (16 << 20)); left > 0;) {
        uint32_t from = 0, to = 0;
        uint64_t bits = 0;
        for (int level = 0; level < scale; level++) {
            bits = level % 4 == 0 ? draw(&g->shape_state) : bits >> 16;
            uint16_t pick = (uint16_t)bits;
            from = 2 * from + (pick >= AB);
            to = 2 * to + ((pick >= A) ^ (pick >= AB) ^ (pick >= ABC));
        }
        if (from != to) {
            put_edge(g, ids[from], ids[to]);
            left--;
        }
    }
    free(ids);
}

static uint32_t road_side(double size) {
    return (uint32_t)lround(2000 * sqrt(size));
}

/* A square lattice, 2000 on a side at size 1, that keeps 70% of its edges. */
static void road(Generator *g, double size) {
    uint32_t side = road_side(size);
    for (uint32_t row = 0; row < side; row++) {
        for (uint32_t column = 0; column < side; column++) {
            uint32_t vertex = row * side + column;
            if (column + 1 < side && chance(g, 70)) {
                put_edge(g, vertex, vertex + 1);
            }
            if (row + 1 < side && chance(g, 70)) {
                put_edge(g, vertex, vertex + side);
            }
        }
    }
}

/* Watts-Strogatz: a ring, of 4 million at size 1, with two forward neighbours, 20% rewired. */
static void ws(Generator *g, double size) {
    uint32_t count = (uint32_t)lround(4e6 * size);
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        for (uint32_t step = 1; step <= 2; step++) {
            uint32_t ahead = chance(g, 20) ? 1 + draw_below(&g->shape_state, count - 1) : step;
            put_edge(g, vertex, (vertex + ahead) % count);
        }
    }
}

/* A path, of a million vertices at size 1. */
static void path(Generator *g, double size) {
    uint32_t count = (uint32_t)lround(1e6 * size);
    for (uint32_t vertex = 1; vertex < count; vertex++) {
        put_edge(g, vertex - 1, vertex);
    }
}

/* A road of a quarter the size, and a kron beside it: ranks settle slowly in one part, which has
 * few edges, and quickly in the other. */
static void uneven(Generator *g, double size) {
    road(g, size / 4);
    g->first_id = road_side(size / 4) * road_side(size / 4);
    kron(g, size);
}

/* A dense random core with thin outskirts: a road with a twentieth of the edges, joined to the core
 * along one side. Ranks settle in the core within a few rounds. */
static void city(Generator *g, double size) {
    enum { EDGES = 16 << 20, EDGES_A_VERTEX = 64 };
    const double outskirts = size * 0.15;
    const uint32_t side = road_side(outskirts), first = side * side;
    const uint32_t core = 2 + (uint32_t)(size * EDGES / EDGES_A_VERTEX);
    road(g, outskirts);
    for (uint32_t gate = 0; gate < side; gate++) {
        put_edge(g, gate, first + draw_below(&g->shape_state, core));
    }
    g->first_id = first;
    for (long left = lround(size * EDGES); left > 0; left--) {
        uint32_t from = draw_below(&g->shape_state, core);
        put_edge(g, from, (from + 1 + draw_below(&g->shape_state, core - 1)) % core);
    }
}

static int usage(void) {
    fputs("usage: generate kron|road|ws|path|uneven|city SIZE SEED plain|weighted|names\n"
          "SIZE multiplies the standard number of edges, from 0.0001 to 100.\n",
          stderr);
    return 2;
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*write)(Generator *g, double size);
    } shapes[] = {{"kron", kron}, {"road", road},     {"ws", ws},
                  {"path", path}, {"uneven", uneven}, {"city", city}};
    static Generator g;

    if (argc != 5) {
        return usage();
    }
    char *size_end, *seed_end;
    double size = strtod(argv[2], &size_end);
    uint64_t seed = strtoull(argv[3], &seed_end, 10);
    g.shape_state = draw(&seed);
    g.weight_state = draw(&seed);
    g.weights = strcmp(argv[4], "weighted") == 0;
    g.names = strcmp(argv[4], "names") == 0;
    bool known_form = g.weights || g.names || strcmp(argv[4], "plain") == 0;
    if (*size_end || *seed_end || !(size >= 0.0001 && size <= 100) || !known_form) {
        return usage();
    }
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        if (strcmp(argv[1], shapes[i].name) == 0) {
            shapes[i].write(&g, size);
            flush(&g);
            return 0;
        }
    }
    return usage();
}
