/* Collects edges in blocks, so that growing never copies and the blocks can be released in turn. */
#include "graph/edges.h"

#include "core/memory.h"
#include "graph/tuned.h"
#include "graph/weights.h"

#include <stdlib.h>

/* The largest block, with the allocator's overhead, just fills its huge pages. */
enum { FIRST_BLOCK = 1024, LARGEST_BLOCK = (1 << 20) - (10 << 10), BATCH = 256 };

pg_edges pg_edges_create(void) {
    return (pg_edges){.least = INT64_MAX, .greatest = INT64_MIN};
}

void pg_edge_block_free(pg_edge_block *block) {
    pg_array_free(block->sources);
    pg_array_free(block->weights);
    *block = (pg_edge_block){0};
}

void pg_edges_free(pg_edges *edges) {
    for (size_t i = 0; i < edges->block_count; i++) {
        pg_edge_block_free(&edges->blocks[i]);
    }
    free(edges->blocks);
    pg_buffer_free(&edges->loose);
    pg_keys keys = pg_key_table_finish(&edges->table);
    pg_keys_free(&keys);
    *edges = pg_edges_create();
}

pg_code_span pg_edges_span(const pg_edges *edges, size_t index) {
    if (index < pg_edges_spans(edges)) {
        const pg_edge_block *block = &edges->blocks[index / 2];
        return (pg_code_span){index % 2 == 0 ? block->sources : block->targets, block->count};
    }
    return (pg_code_span){(uint32_t *)edges->loose.data, edges->loose.size / sizeof(uint32_t)};
}

void pg_edges_widen(pg_edges *edges, pg_weight_form form) {
    for (size_t i = 0; i < edges->block_count && form != edges->form; i++) {
        pg_edge_block *block = &edges->blocks[i];
        void *wide = pg_weights_create(form, block->capacity);
        for (size_t edge = 0; edge < block->count; edge++) {
            pg_weight_set(wide, form, edge, pg_weight_at(block->weights, edges->form, edge));
        }
        pg_array_free(block->weights);
        block->weights = wide;
    }
    edges->form = form;
}

static pg_edge_block *block_with_room(pg_edges *edges, size_t count) {
    pg_edge_block *last = edges->block_count > 0 ? &edges->blocks[edges->block_count - 1] : NULL;
    if (last != NULL && last->capacity - last->count >= count) {
        return last;
    }
    size_t capacity = last == NULL ? FIRST_BLOCK : last->capacity * 8;
    capacity = capacity > LARGEST_BLOCK ? LARGEST_BLOCK : capacity;
    capacity = capacity < count ? count : capacity;
    edges->blocks = pg_realloc(edges->blocks, edges->block_count + 1, sizeof *edges->blocks);
    last = &edges->blocks[edges->block_count++];
    *last = (pg_edge_block){.capacity = capacity};
    last->sources = pg_array(2 * capacity, sizeof *last->sources);
    last->targets = last->sources + capacity;
    last->weights = pg_weights_create(edges->form, capacity);
    return last;
}

static void encode_by_table(pg_key_table *table, const int64_t *ids, size_t count,
                            uint32_t *codes) {
    uint64_t storage[BATCH + 1];
    pg_key keys[BATCH];
    for (size_t done = 0; done < count; done += BATCH) {
        size_t batch = count - done < BATCH ? count - done : BATCH;
        for (size_t i = 0; i < batch; i++) {
            keys[i] = pg_integer_key(ids[done + i], &storage[i]);
        }
        pg_key_table_encode(table, keys, batch, codes + done);
    }
}

void pg_edges_make_keyed(pg_edges *edges) {
    for (size_t index = 0; index <= pg_edges_spans(edges) && !edges->keyed; index++) {
        pg_code_span span = pg_edges_span(edges, index);
        for (size_t done = 0; done < span.count; done += BATCH) {
            size_t batch = span.count - done < BATCH ? span.count - done : BATCH;
            int64_t ids[BATCH];
            for (size_t i = 0; i < batch; i++) {
                ids[i] = edges->least + (span.codes[done + i] - (uint32_t)edges->least);
            }
            encode_by_table(&edges->table, ids, batch, span.codes + done);
        }
    }
    edges->keyed = true;
}

/* Stores the ids' low halves, and stretches the range from bounds[0] to bounds[1] over the ids. */
PG_INLINE void narrow(const int64_t *ids, size_t count, uint32_t *codes, int64_t *bounds) {
    int64_t least = bounds[0];
    int64_t greatest = bounds[1];
    for (size_t i = 0; i < count; i++) {
        least = ids[i] < least ? ids[i] : least;
        greatest = ids[i] > greatest ? ids[i] : greatest;
        codes[i] = (uint32_t)ids[i];
    }
    bounds[0] = least;
    bounds[1] = greatest;
}

PG_TUNED(narrow_tuned, narrow, (const int64_t *ids, size_t count, uint32_t *codes, int64_t *bounds),
         (ids, count, codes, bounds))

/* Encodes `lists` lists of ids, into room that no span counts yet. */
static void encode_numbers(pg_edges *edges, int lists, const int64_t *const *ids, size_t count,
                           uint32_t *const *codes) {
    int64_t bounds[] = {edges->least, edges->greatest};
    for (int list = 0; list < lists && !edges->keyed; list++) {
        narrow_tuned(ids[list], count, codes[list], bounds);
    }
    if ((uint64_t)bounds[1] - (uint64_t)bounds[0] > UINT32_MAX) {
        pg_edges_make_keyed(edges);
    }
    edges->least = bounds[0];
    edges->greatest = bounds[1];
    for (int list = 0; list < lists && edges->keyed; list++) {
        encode_by_table(&edges->table, ids[list], count, codes[list]);
    }
}

static void add_edges(pg_edges *edges, const pg_batch *batch, bool named) {
    const size_t count = batch->edges;
    if (batch->weights != NULL) {
        pg_edges_widen(edges, pg_weights_form(batch->weights, count, edges->form));
    }
    pg_edge_block *block = block_with_room(edges, count);
    uint32_t *const codes[] = {block->sources + block->count, block->targets + block->count};
    if (named) {
        pg_key_table_encode(&edges->table, batch->source.names, count, codes[0]);
        pg_key_table_encode(&edges->table, batch->target.names, count, codes[1]);
    } else {
        const int64_t *const ids[] = {batch->source.numbers, batch->target.numbers};
        encode_numbers(edges, 2, ids, count, codes);
    }
    pg_weights_store(block->weights, edges->form, block->count, batch->weights, count);
    block->count += count;
    edges->count += count;
}

void pg_edges_add_loose(pg_edges *edges, const int64_t *ids, size_t count) {
    uint32_t *codes = (uint32_t *)pg_buffer_reserve(&edges->loose, count * sizeof *codes);
    encode_numbers(edges, 1, &ids, count, &codes);
    edges->loose.size += count * sizeof *codes;
}

void pg_edges_add(pg_edges *edges, const pg_batch *batch, bool named) {
    edges->keyed = edges->keyed || named;
    if (batch->edges > 0) {
        add_edges(edges, batch, named);
    }
    if (batch->vertices > 0 && named) {
        uint32_t *codes = pg_buffer_extend(&edges->loose, batch->vertices * sizeof *codes);
        pg_key_table_encode(&edges->table, batch->vertex.names, batch->vertices, codes);
    } else if (batch->vertices > 0) {
        pg_edges_add_loose(edges, batch->vertex.numbers, batch->vertices);
    }
}
