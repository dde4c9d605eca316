/* The first list is marked in a bitmap, and the second is probed against it. A loop usually
 * intersects one list with many, so the marks stay until the first list is another. Short lists
 * are compared directly. */
#include "engine/common.h"

#include "core/memory.h"
#include "engine/list.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

enum { FEW_PAIRS = 32 };

static uint32_t *marks; /* a bit for each vertex, and a clear one after them for the infinities */
static pg_buffer marked;

static bool mark(pg_list list) {
    size_t bytes = (size_t)list.size * sizeof(pg_vertex);
    if (marked.size == bytes && memcmp(marked.data, list.items, bytes) == 0) {
        return true;
    }
    if (marks == NULL) {
        marks = pg_array((size_t)pg.graph.vertices / 32 + 1, sizeof *marks);
    }
    const pg_vertex *old = (const pg_vertex *)marked.data;
    for (size_t i = 0; i < marked.size / sizeof *old; i++) {
        marks[old[i] >> 5] = 0;
    }
    marked.size = 0;
    const pg_vertex *vertices = list.items;
    for (int64_t i = 0; i < list.size; i++) {
        if (!pg_vertex_finite(vertices[i])) {
            return false;
        }
    }
    for (int64_t i = 0; i < list.size; i++) {
        marks[vertices[i] >> 5] |= (uint32_t)1 << (vertices[i] & 31);
    }
    pg_buffer_put(&marked, vertices, bytes);
    return true;
}

static int64_t probe(const pg_vertex *vertices, int64_t count, pg_vertex *found) {
    const uint32_t *bits = marks;
    uint32_t end = (uint32_t)pg.graph.vertices;
    int64_t size = 0;
    for (int64_t i = 0; i < count; i++) {
        uint32_t bit = (uint32_t)vertices[i] < end ? (uint32_t)vertices[i] : end;
        found[size] = vertices[i];
        size += (bits[bit >> 5] >> (bit & 31)) & 1;
    }
    return size;
}

#if defined(__x86_64__)
__attribute__((target("avx512f"))) static int64_t probe_wide(const pg_vertex *vertices,
                                                             int64_t count, pg_vertex *found) {
    const __m512i end = _mm512_set1_epi32(pg.graph.vertices);
    int64_t size = 0;
    for (int64_t i = 0; i < count; i += 16) {
        __mmask16 live = count - i >= 16 ? 0xffff : (__mmask16)((1U << (count - i)) - 1);
        __m512i bit = _mm512_min_epu32(_mm512_mask_loadu_epi32(end, live, vertices + i), end);
        __m512i words = _mm512_i32gather_epi32(_mm512_srli_epi32(bit, 5), marks, 4);
        __mmask16 hits =
            _mm512_test_epi32_mask(_mm512_rorv_epi32(words, bit), _mm512_set1_epi32(1));
        _mm512_storeu_si512(found + size, _mm512_maskz_compress_epi32(hits, bit));
        size += __builtin_popcount(hits);
    }
    return size;
}
#endif

static int64_t probe_best(const pg_vertex *vertices, int64_t count, pg_vertex *found) {
#if defined(__x86_64__)
    if (count >= 16 && __builtin_cpu_supports("avx512f")) {
        return probe_wide(vertices, count, found);
    }
#endif
    return probe(vertices, count, found);
}

static int64_t compare_pairs(pg_list a, pg_list b, pg_vertex *found) {
    const pg_vertex *left = a.items, *right = b.items;
    int64_t size = 0;
    for (int64_t i = 0; i < b.size; i++) {
        bool shared = false;
        for (int64_t j = 0; j < a.size; j++) {
            shared |= left[j] == right[i];
        }
        found[size] = right[i];
        size += shared;
    }
    return size;
}

bool pg_common_vertices(pg_list a, pg_list b, pg_list *both) {
    bool few = a.size <= FEW_PAIRS && a.size * b.size <= FEW_PAIRS;
    if (!few && !mark(a)) {
        return false;
    }
    pg_vertex *found = pg_arena_take(&pg.scratch, (size_t)(b.size + 16) * sizeof *found);
    int64_t size = few ? compare_pairs(a, b, found) : probe_best(b.items, b.size, found);
    int disorder = 0;
    for (int64_t i = 1; i < size; i++) {
        disorder |= found[i - 1] >= found[i];
    }
    *both = (pg_list){found, size};
    if (disorder != 0) {
        *both = pg_list_distinct(*both, &pg_type_vertex);
    }
    return true;
}

void pg_common_stop(void) {
    pg_array_free(marks);
    marks = NULL;
    pg_buffer_free(&marked);
}
