/* A sample sort. Each rank sorts its keys and cuts them at splitters that all agree on; the rank
 * that receives a range merges it, and answers each sender with the places of its keys. */
#include "graph/key_merge.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/key_table.h"

#include <stdlib.h>

enum { SAMPLES_A_RANK = 128, AHEAD = 16 };

/* Every rank samples at the same rate, so one with more keys has more say. */
static pg_keys choose_splitters(const pg_keys *keys, const uint32_t *order) {
    size_t ranks = (size_t)pg_ranks();
    size_t count = pg_keys_count(keys);
    size_t stride = pg_sum_all(count) / (ranks * SAMPLES_A_RANK) + 1;
    pg_buffer packed = {0};
    for (size_t i = stride * (size_t)pg_rank() / ranks; i < count; i += stride) {
        pg_key_pack(&packed, pg_keys_at(keys, order[i]));
    }
    pg_join_all(&packed);
    pg_keys samples = {0};
    pg_keys_unpack(&samples, &packed);
    uint32_t *sorted = pg_keys_order(&samples);
    pg_keys splitters = {0};
    for (size_t rank = 1; rank < ranks && pg_keys_count(&samples) > 0; rank++) {
        pg_keys_add(&splitters,
                    pg_keys_at(&samples, sorted[pg_keys_count(&samples) * rank / ranks]));
    }
    pg_array_free(sorted);
    pg_keys_free(&samples);
    pg_buffer_free(&packed);
    return splitters;
}

static void cut(const pg_keys *keys, const uint32_t *order, pg_buffer *out) {
    pg_keys splitters = choose_splitters(keys, order);
    size_t count = pg_keys_count(keys);
    size_t rank = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + (size_t)2 * AHEAD < count) {
            __builtin_prefetch(keys->ends.data + order[i + (size_t)2 * AHEAD] * sizeof(uint64_t));
            __builtin_prefetch(pg_keys_at(keys, order[i + AHEAD]).at);
        }
        pg_key key = pg_keys_at(keys, order[i]);
        while (rank < pg_keys_count(&splitters) &&
               pg_key_compare(key, pg_keys_at(&splitters, rank)) >= 0) {
            rank++;
        }
        pg_key_pack(&out[rank], key);
    }
    pg_keys_free(&splitters);
}

typedef struct {
    pg_key head;
    pg_cursor rest;
    pg_buffer *answers;
} Source;

static void sift_down(Source **heap, size_t count, size_t place) {
    for (size_t child = 2 * place + 1; child < count; place = child, child = 2 * child + 1) {
        child += child + 1 < count && pg_key_compare(heap[child + 1]->head, heap[child]->head) < 0;
        if (pg_key_compare(heap[place]->head, heap[child]->head) <= 0) {
            return;
        }
        Source *moved = heap[place];
        heap[place] = heap[child];
        heap[child] = moved;
    }
}

/* Answers each key with its index in `merged`. */
static void merge(const pg_buffer *in, pg_keys *merged, pg_buffer *answers) {
    Source *sources = pg_alloc((size_t)pg_ranks(), sizeof *sources);
    Source **heap = pg_alloc((size_t)pg_ranks(), sizeof(Source *));
    size_t count = 0;
    for (int rank = 0; rank < pg_ranks(); rank++) {
        if (in[rank].size > 0) {
            sources[rank] =
                (Source){.rest = pg_buffer_cursor(&in[rank]), .answers = &answers[rank]};
            sources[rank].head = pg_key_unpack(&sources[rank].rest);
            heap[count++] = &sources[rank];
        }
    }
    for (size_t place = count / 2; place-- > 0;) {
        sift_down(heap, count, place);
    }
    pg_key last = {0};
    while (count > 0) {
        Source *least = heap[0];
        if (last.at == NULL || pg_key_compare(last, least->head) != 0) {
            last = least->head;
            pg_keys_add(merged, last);
        }
        uint32_t index = (uint32_t)(pg_keys_count(merged) - 1);
        pg_buffer_put(least->answers, &index, sizeof index);
        if (least->rest.left > 0) {
            least->head = pg_key_unpack(&least->rest);
        } else {
            heap[0] = heap[--count];
        }
        sift_down(heap, count, 0);
    }
    free(heap);
    free(sources);
}

/* Sends `out` and releases it. Returns what arrived. */
static pg_buffer *trade(pg_buffer *out) {
    pg_buffer *in = pg_rank_buffers();
    pg_exchange(out, in);
    pg_rank_buffers_free(out);
    return in;
}

/* Answers come back in the order of `order`, and count from the start of the answering rank's run.
 */
static uint32_t *collect(pg_buffer *answers, const uint32_t *order, size_t count, pg_vertex first) {
    pg_vertex *firsts = pg_alloc((size_t)pg_ranks(), sizeof *firsts);
    pg_gather_all(&first, sizeof first, firsts);
    pg_buffer *in = trade(answers);
    uint32_t *vertex_of = pg_array(count, sizeof *vertex_of);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        const uint32_t *indices = (const uint32_t *)in[rank].data;
        for (size_t i = 0; i < in[rank].size / sizeof *indices; i++) {
            vertex_of[*order++] = (uint32_t)firsts[rank] + indices[i];
        }
    }
    pg_rank_buffers_free(in);
    free(firsts);
    return vertex_of;
}

uint32_t *pg_keys_number(pg_keys *keys, pg_key_run *run, pg_vertex *vertices) {
    size_t count = pg_keys_count(keys);
    uint32_t *order = pg_keys_order(keys);
    pg_buffer *out = pg_rank_buffers();
    cut(keys, order, out);
    pg_keys_free(keys);

    pg_buffer *in = trade(out);
    pg_buffer *answers = pg_rank_buffers();
    *run = (pg_key_run){0};
    merge(in, &run->keys, answers);
    pg_rank_buffers_free(in);

    uint64_t total = pg_sum_all(pg_keys_count(&run->keys));
    if (total > PG_MAX_VERTICES) {
        pg_refuse_vertex_count();
    }
    *vertices = (pg_vertex)total;
    run->first = (pg_vertex)pg_sum_below(pg_keys_count(&run->keys));
    uint32_t *vertex_of = collect(answers, order, count, run->first);
    pg_array_free(order);
    return vertex_of;
}

pg_keys pg_keys_deliver(pg_key_run *run, const pg_vertex *bounds) {
    pg_buffer *out = pg_rank_buffers();
    int rank = 0;
    for (size_t i = 0; i < pg_keys_count(&run->keys); i++) {
        while (run->first + (pg_vertex)i >= bounds[rank + 1]) {
            rank++;
        }
        pg_key_pack(&out[rank], pg_keys_at(&run->keys, i));
    }
    pg_keys_free(&run->keys);
    pg_buffer *in = trade(out);
    pg_keys own = {0};
    for (rank = 0; rank < pg_ranks(); rank++) {
        pg_keys_unpack(&own, &in[rank]);
    }
    pg_rank_buffers_free(in);
    return own;
}
