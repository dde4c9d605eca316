/* Edges travel in rounds of bounded size. Neither loop has a branch that depends on the data: a
 * rank's own entries go through its letter to itself, which costs less than telling them apart. */
#include "graph/scatter.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/tuned.h"
#include "graph/weights.h"

#include <stdlib.h>

enum { ROUND_EDGES = 1 << 16, EDGES_A_PEER = 1 << 10 };

typedef struct {
    const pg_partition *partition;
    pg_direction direction;
    bool skew;
    pg_entries entries;
    pg_buffer *out, *in;
} Scatter;

/* A travelling entry is its near vertex, its far vertex and its weight, unaligned. */
PG_INLINE size_t record_size(pg_weight_form form) {
    return 2 * sizeof(uint32_t) + pg_weight_size(form);
}

PG_INLINE void post(pg_buffer *letter, uint32_t near, uint32_t far, const void *weight,
                    pg_weight_form form) {
    char *record = pg_buffer_extend(letter, record_size(form));
    memcpy(record, &near, sizeof near);
    memcpy(record + sizeof near, &far, sizeof far);
    memcpy(record + sizeof near + sizeof far, weight, pg_weight_size(form));
}

PG_INLINE void post_edges(const Scatter *scatter, const pg_edge_block *block, size_t from,
                          size_t to, pg_weight_form form) {
    const uint32_t *owner = scatter->partition->owner;
    const int shift = scatter->partition->shift;
    const pg_direction direction = scatter->direction;
    const bool skew = form >= PG_WEIGHTS_F32 && scatter->skew;
    pg_buffer *out = scatter->out;
    const uint32_t *sources = block->sources;
    const uint32_t *targets = block->targets;
    for (size_t edge = from; edge < to; edge++) {
        uint32_t source = sources[edge];
        uint32_t target = targets[edge];
        union {
            float narrow;
            double wide;
        } weight = {0};
        if (form != PG_WEIGHTS_ONE) {
            memcpy(&weight, (const char *)block->weights + edge * pg_weight_size(form),
                   pg_weight_size(form));
        }
        if (direction != PG_IN) {
            post(&out[owner[source >> shift]], source, target, &weight, form);
        }
        if (skew) {
            pg_weight_set(&weight, form, 0, -pg_weight_at(&weight, form, 0));
        }
        if (direction == PG_IN || (direction == PG_NBR && source != target)) {
            post(&out[owner[target >> shift]], target, source, &weight, form);
        }
    }
}

PG_INLINE void post_any(const Scatter *scatter, const pg_edge_block *block, size_t from, size_t to){
#define POST(FORM) post_edges(scatter, block, from, to, FORM)
    PG_FOR_FORM(scatter->entries.form, POST)}

PG_TUNED(post_tuned, post_any,
         (const Scatter *scatter, const pg_edge_block *block, size_t from, size_t to),
         (scatter, block, from, to))

    PG_INLINE void file_entries(const Scatter *scatter, pg_cursor letter, pg_weight_form form) {
    const pg_entries entries = scatter->entries;
    const size_t first = scatter->partition->first;
    const uint32_t place_mask = ((uint32_t)1 << entries.shift) - 1;
    for (size_t at = 0; at < letter.left; at += record_size(form)) {
        uint32_t ends[2];
        memcpy(ends, letter.at + at, sizeof ends);
        size_t entry = entries.end[(ends[0] >> entries.shift) - first]++;
        entries.near[entry] = (uint16_t)(ends[0] & place_mask);
        entries.far[entry] = ends[1];
        __builtin_prefetch(&entries.near[entry + 32], 1);
        __builtin_prefetch(&entries.far[entry + 16], 1);
        if (form != PG_WEIGHTS_ONE) {
            memcpy((char *)entries.weights + entry * pg_weight_size(form),
                   letter.at + at + sizeof ends, pg_weight_size(form));
        }
    }
}

PG_INLINE void file_any(const Scatter *scatter, pg_cursor letter){
#define FILE_ENTRIES(FORM) file_entries(scatter, letter, FORM)
    PG_FOR_FORM(scatter->entries.form, FILE_ENTRIES)}

PG_TUNED(file_tuned, file_any, (const Scatter *scatter, pg_cursor letter), (scatter, letter))

    static pg_entries
    make_room(const pg_partition *partition, pg_direction direction, pg_weight_form form) {
    pg_entries entries = {.form = form, .shift = partition->shift, .buckets = partition->count};
    entries.start = pg_alloc(entries.buckets, sizeof *entries.start);
    entries.end = pg_alloc(entries.buckets, sizeof *entries.end);
    size_t total = 0;
    for (size_t bucket = 0; bucket < entries.buckets; bucket++) {
        const uint64_t *ends = &partition->ends[2 * (partition->first + bucket)];
        entries.start[bucket] = entries.end[bucket] = total;
        total += (direction != PG_IN ? ends[0] : 0) + (direction != PG_OUT ? ends[1] : 0);
    }
    entries.near = pg_array(total, sizeof *entries.near);
    entries.far = pg_array(total, sizeof *entries.far);
    entries.weights = pg_weights_create(form, total);
    return entries;
}

pg_entries pg_scatter(const pg_edges *edges, const pg_partition *partition, pg_direction direction,
                      bool skew) {
    Scatter scatter = {
        partition,         direction,        skew, make_room(partition, direction, edges->form),
        pg_rank_buffers(), pg_rank_buffers()};
    const size_t round = ROUND_EDGES + (size_t)EDGES_A_PEER * (size_t)pg_ranks();
    size_t block = 0;
    size_t next = 0;
    for (uint64_t rounds = pg_max_all((edges->count + round - 1) / round); rounds > 0; rounds--) {
        for (size_t room = round; room > 0 && block < edges->block_count;) {
            size_t left = edges->blocks[block].count - next;
            size_t taken = left < room ? left : room;
            post_tuned(&scatter, &edges->blocks[block], next, next + taken);
            room -= taken;
            next = taken == left ? 0 : next + taken;
            block += taken == left;
        }
        pg_exchange(scatter.out, scatter.in);
        for (int rank = 0; rank < pg_ranks(); rank++) {
            file_tuned(&scatter, pg_buffer_cursor(&scatter.in[rank]));
        }
    }
    pg_rank_buffers_free(scatter.out);
    pg_rank_buffers_free(scatter.in);
    return scatter.entries;
}
