/* Vertices and ints are sorted as unsigned words, by radix; all else by comparison. */
#include "engine/sort.h"

#include "engine/engine.h"

#include <stdlib.h>

enum { SHORT_RUN = 48 };

static void sort_by_insertion(uint64_t *words, size_t count) {
    for (size_t i = 1; i < count; i++) {
        uint64_t word = words[i];
        size_t at = i;
        for (; at > 0 && words[at - 1] > word; at--) {
            words[at] = words[at - 1];
        }
        words[at] = word;
    }
}

static void scatter_by_byte(const uint64_t *from, uint64_t *to, size_t count, int shift) {
    size_t next[257] = {0};
    for (size_t i = 0; i < count; i++) {
        next[((from[i] >> shift) & 255) + 1]++;
    }
    for (int byte = 1; byte < 256; byte++) {
        next[byte] += next[byte - 1];
    }
    for (size_t i = 0; i < count; i++) {
        to[next[(from[i] >> shift) & 255]++] = from[i];
    }
}

void pg_sort_words(uint64_t *words, size_t count) {
    if (count <= SHORT_RUN) {
        sort_by_insertion(words, count);
        return;
    }
    uint64_t varying = 0;
    bool sorted = true;
    for (size_t i = 1; i < count; i++) {
        varying |= words[i] ^ words[0];
        sorted &= words[i - 1] <= words[i];
    }
    pg_arena mark = pg.scratch;
    uint64_t *from = words;
    uint64_t *to = pg_arena_take(&pg.scratch, count * sizeof *to);
    for (int shift = 0; shift < 64 && !sorted; shift += 8) {
        if (((varying >> shift) & 255) != 0) {
            scatter_by_byte(from, to, count, shift);
            uint64_t *spare = from;
            from = to;
            to = spare;
        }
    }
    if (from != words) {
        memcpy(words, from, count * sizeof *words);
    }
    pg_arena_rewind(&pg.scratch, &mark);
}

static void sort_vertices(pg_vertex *vertices, size_t count) {
    pg_arena mark = pg.scratch;
    uint64_t *words = pg_arena_take(&pg.scratch, count * sizeof *words);
    for (size_t i = 0; i < count; i++) {
        words[i] = (uint64_t)((int64_t)vertices[i] - INT32_MIN);
    }
    pg_sort_words(words, count);
    for (size_t i = 0; i < count; i++) {
        vertices[i] = (pg_vertex)((int64_t)words[i] + INT32_MIN);
    }
    pg_arena_rewind(&pg.scratch, &mark);
}

static void flip_signs(uint64_t *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        words[i] ^= (uint64_t)1 << 63;
    }
}

static int compare_values(const void *a, const void *b, void *type) {
    return pg_value_compare(type, a, b);
}

void pg_sort_values(void *values, size_t count, const pg_type *type) {
    if (type->kind == PG_VERTEX) {
        sort_vertices(values, count);
    } else if (type->kind == PG_INT) {
        flip_signs(values, count);
        pg_sort_words(values, count);
        flip_signs(values, count);
    } else if (count > 1) {
        qsort_r(values, count, type->size, compare_values, (void *)type);
    }
}
