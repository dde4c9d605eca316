/* Edges travel in rounds of bounded size. Whether an end is this rank's own cannot be predicted, so
 * each entry is written both to the list of those that stay and to the list of those that go, and
 * only one list grows. */
#include "graph/scatter.h"

#include "comm/comm.h"
#include "graph/tuned.h"
#include "graph/weights.h"

enum { BATCH = 1024, ROUND_BATCHES = 64 };

typedef struct {
    const pg_graph *graph;
    const pg_partition *partition;
    pg_direction direction;
    pg_entries entries;
    pg_buffer staying, going;
    pg_buffer *out, *in;
} Scatter;

/* A travelling entry is its near vertex, its far vertex and its weight, unaligned. */
PG_INLINE size_t record_size(pg_weight_form form) {
    return sizeof(uint64_t) + pg_weight_size(form);
}

PG_INLINE uint64_t ends_in(const char *record) {
    uint64_t ends = 0;
    memcpy(&ends, record, sizeof ends);
    return ends;
}

typedef struct {
    char *staying, *going;
    uint32_t first, own;
} Fork;

PG_INLINE void route(Fork *fork, uint32_t near, uint32_t far, const void *weight,
                     pg_weight_form form) {
    const uint64_t ends = (uint64_t)near << 32 | far;
    const size_t stays = near - fork->first < fork->own;
    memcpy(fork->staying, &ends, sizeof ends);
    memcpy(fork->going, &ends, sizeof ends);
    memcpy(fork->staying + sizeof ends, weight, pg_weight_size(form));
    memcpy(fork->going + sizeof ends, weight, pg_weight_size(form));
    fork->staying += stays * record_size(form);
    fork->going += (1 - stays) * record_size(form);
}

PG_INLINE void split(Scatter *scatter, pg_edge_block batch, pg_buffer *going, pg_weight_form form) {
    const pg_direction direction = scatter->direction;
    const bool skew = form >= PG_WEIGHTS_F32 && scatter->graph->skew;
    const size_t room = 2 * batch.count * record_size(form);
    Fork fork = {pg_buffer_reserve(&scatter->staying, room), pg_buffer_reserve(going, room),
                 (uint32_t)scatter->graph->first, (uint32_t)scatter->graph->own};
    for (size_t edge = 0; edge < batch.count; edge++) {
        const uint32_t source = batch.sources[edge];
        const uint32_t target = batch.targets[edge];
        union {
            float narrow;
            double wide;
        } weight = {0};
        if (form != PG_WEIGHTS_ONE) {
            memcpy(&weight, (const char *)batch.weights + edge * pg_weight_size(form),
                   pg_weight_size(form));
        }
        if (direction != PG_IN) {
            route(&fork, source, target, &weight, form);
        }
        if (skew) {
            pg_weight_set(&weight, form, 0, -pg_weight_at(&weight, form, 0));
        }
        if (direction == PG_IN || (direction == PG_NBR && PG_LIKELY(source != target))) {
            route(&fork, target, source, &weight, form);
        }
    }
    scatter->staying.size = (size_t)(fork.staying - scatter->staying.data);
    going->size = (size_t)(fork.going - going->data);
}

/* Moves the entries that go into the letters for their owners. */
PG_INLINE void address(Scatter *scatter, pg_weight_form form) {
    const uint32_t *owner = scatter->partition->owner;
    const int shift = 32 + scatter->partition->shift;
    const pg_cursor going = pg_buffer_cursor(&scatter->going);
    pg_buffer *out = scatter->out;
    for (size_t at = 0; at < going.left; at += record_size(form)) {
        pg_buffer_put(&out[owner[ends_in(going.at + at) >> shift]], going.at + at,
                      record_size(form));
    }
    scatter->going.size = 0;
}

/* With two ranks, all that goes has one address. */
PG_INLINE void post(Scatter *scatter, pg_edge_block batch) {
    pg_buffer *going = pg_ranks() == 2 ? &scatter->out[1 - pg_rank()] : &scatter->going;
#define POST(FORM) (split(scatter, batch, going, FORM), address(scatter, FORM))
    PG_FOR_FORM(scatter->entries.form, POST)
}

PG_TUNED(post_tuned, post, (Scatter * scatter, pg_edge_block batch), (scatter, batch))

PG_INLINE void file_as(const Scatter *scatter, pg_cursor letter, pg_weight_form form) {
    const pg_entries entries = scatter->entries;
    const uint32_t first = (uint32_t)scatter->graph->first;
    const uint32_t place_mask = ((uint32_t)1 << entries.near_bits) - 1;
    for (size_t at = 0; at < letter.left; at += record_size(form)) {
        const uint64_t ends = ends_in(letter.at + at);
        const uint32_t near = (uint32_t)(ends >> 32) - first;
        const uint64_t key = (uint64_t)(near & place_mask) << entries.far_bits | (uint32_t)ends;
        size_t index = pg_entries_take(&scatter->entries, entries.next, near >> entries.near_bits);
        entries.low[index] = (uint32_t)key;
        __builtin_prefetch(&entries.low[index + 16], 1);
        if (entries.high != NULL) {
            entries.high[index] = (uint16_t)(key >> 32);
            __builtin_prefetch(&entries.high[index + 16], 1);
        }
        if (form != PG_WEIGHTS_ONE) {
            char *weight = (char *)entries.weights + index * pg_weight_size(form);
            memcpy(weight, letter.at + at + sizeof ends, pg_weight_size(form));
            __builtin_prefetch(weight + 32, 1);
        }
    }
}

PG_INLINE void file(const Scatter *scatter, pg_buffer *letter) {
#define FILE_AS(FORM) file_as(scatter, pg_buffer_cursor(letter), FORM)
    PG_FOR_FORM(scatter->entries.form, FILE_AS)
    letter->size = 0;
}

PG_TUNED(file_tuned, file, (const Scatter *scatter, pg_buffer *letter), (scatter, letter))

static void deliver(Scatter *scatter) {
    pg_exchange(scatter->out, scatter->in);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        file_tuned(scatter, &scatter->in[rank]);
    }
}

static pg_edge_block batch_at(const pg_edge_block *block, pg_weight_form form, size_t from) {
    return (pg_edge_block){.sources = block->sources + from,
                           .targets = block->targets + from,
                           .weights = block->weights == NULL
                                          ? NULL
                                          : (char *)block->weights + from * pg_weight_size(form),
                           .count = block->count - from < BATCH ? block->count - from : BATCH};
}

static uint64_t count_batches(const pg_edges *edges) {
    uint64_t batches = 0;
    for (size_t i = 0; i < edges->block_count; i++) {
        batches += (edges->blocks[i].count + BATCH - 1) / BATCH;
    }
    return batches;
}

pg_entries pg_scatter(const pg_graph *graph, pg_edges *edges, const pg_partition *partition,
                      pg_direction direction, bool consume) {
    Scatter scatter = {graph,
                       partition,
                       direction,
                       pg_entries_create(partition, direction, edges->form),
                       .out = pg_rank_buffers(),
                       .in = pg_rank_buffers()};
    /* Rounds grow with the ranks, so that letters do not shrink to nothing. */
    const uint64_t round = ROUND_BATCHES + (uint64_t)pg_ranks();
    uint64_t rounds = pg_max_all(count_batches(edges)) / round + 1;
    uint64_t batches = 0;
    for (size_t i = 0; i < edges->block_count; i++) {
        pg_edge_block *block = &edges->blocks[i];
        for (size_t from = 0; from < block->count; from += BATCH) {
            post_tuned(&scatter, batch_at(block, edges->form, from));
            file_tuned(&scatter, &scatter.staying);
            if (++batches % round == 0) {
                deliver(&scatter);
                rounds--;
            }
        }
        if (consume) {
            pg_edge_block_free(block);
        }
    }
    for (; rounds > 0; rounds--) {
        deliver(&scatter);
    }
    pg_buffer_free(&scatter.staying);
    pg_buffer_free(&scatter.going);
    pg_rank_buffers_free(scatter.out);
    pg_rank_buffers_free(scatter.in);
    return scatter.entries;
}
