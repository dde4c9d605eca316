/* Sorts one bucket at a time: its entries become keys, in the narrowest integers that hold them,
 * are radix sorted in cache, and are written back at the front of the arrays they came from. */
#include "graph/adjacency.h"

#include "core/memory.h"
#include "graph/radix.h"
#include "graph/tuned.h"
#include "graph/weights.h"

#include <inttypes.h>
#include <stdlib.h>

enum { BYTE_BITS = 8, SHORTCUT_PAUSE = 32 };

/* An item is an entry's key, with a one-byte weight below it. Wider weights are the payload of a
 * pg_keyed. */
typedef struct {
    pg_entries entries;
    bool keep_repeats;
    pg_buffer items, spare;
    size_t written, self_loops;
    int pause; /* buckets to go before the shortcut is tried again */

    size_t bucket, count;
    uint32_t first; /* the bucket's first vertex */
    uint32_t *ends; /* where the lists of its vertices end; 0 for an empty one */
} Sorter;

static void check_size(size_t entries) {
    if (entries > UINT32_MAX) {
        pg_fatal("one rank would hold more than %" PRIu32
                 " edges of one list, which is the limit; use more ranks",
                 UINT32_MAX);
    }
}

PG_INLINE int weight_bits(pg_weight_form form) {
    return form == PG_WEIGHTS_U8 ? BYTE_BITS : 0;
}

PG_INLINE void gather_chunk(pg_entries entries, size_t from, size_t count, void *items, size_t size,
                            pg_weight_form form) {
    const bool wide = size > sizeof(uint32_t) && entries.high != NULL;
    for (size_t i = 0; i < count; i++) {
        uint64_t key = (wide ? (uint64_t)entries.high[from + i] << 32 : 0) | entries.low[from + i];
        if (form == PG_WEIGHTS_U8) {
            key = key << BYTE_BITS | ((const uint8_t *)entries.weights)[from + i];
        }
        if (size == sizeof(uint32_t)) {
            ((uint32_t *)items)[i] = (uint32_t)key;
        } else if (size == sizeof(uint64_t)) {
            ((uint64_t *)items)[i] = key;
        } else {
            double weight = pg_weight_at(entries.weights, form, from + i);
            ((pg_keyed *)items)[i].key = key;
            memcpy(&((pg_keyed *)items)[i].payload, &weight, sizeof weight);
        }
    }
}

PG_INLINE void gather(const Sorter *sorter, char *items, size_t size, pg_weight_form form) {
    const pg_entries entries = sorter->entries;
    const size_t *chunk = entries.chunks + entries.buckets[sorter->bucket].first_chunk;
    for (size_t done = 0; done < sorter->count; done += PG_CHUNK_ENTRIES, chunk++) {
        const size_t left = sorter->count - done;
        for (size_t i = 0; left > PG_CHUNK_ENTRIES && i < PG_CHUNK_ENTRIES; i += 16) {
            __builtin_prefetch(&entries.low[chunk[1] + i]);
        }
        gather_chunk(entries, *chunk, left < PG_CHUNK_ENTRIES ? left : PG_CHUNK_ENTRIES,
                     items + done * size, size, form);
    }
}

static double weight_in(const pg_keyed *item) {
    double weight = 0;
    memcpy(&weight, &item->payload, sizeof weight);
    return weight;
}

static int by_weight(const void *a, const void *b) {
    return (weight_in(a) > weight_in(b)) - (weight_in(a) < weight_in(b));
}

static void order_repeats(pg_keyed *items, size_t count) {
    for (size_t from = 0, to = 0; from < count; from = to) {
        while (to < count && items[to].key == items[from].key) {
            to++;
        }
        if (to - from > 1) {
            qsort(items + from, to - from, sizeof *items, by_weight);
        }
    }
}

/* Where lists are short or came in order, grouping by the near end leaves little for an insertion
 * sort to do. If it leaves much, the next buckets are likely to be the same. */
PG_INLINE void *sort_items(Sorter *sorter, size_t size, pg_weight_form form) {
    const int far_end = sorter->entries.far_bits + weight_bits(form);
    const uint64_t near_mask = (((uint64_t)1 << sorter->entries.near_bits) - 1) << far_end;
    void *items = sorter->items.data;
    void *spare = sorter->spare.data;
    if (sorter->pause == 0) {
        void *grouped = pg_radix_sort(items, spare, sorter->count, size, near_mask);
        if (pg_insertion_sort(grouped, sorter->count, size, sorter->count)) {
            return grouped;
        }
        spare = grouped == items ? spare : items;
        items = grouped;
        sorter->pause = SHORTCUT_PAUSE;
    }
    sorter->pause--;
    /* One-byte weights take part only where their order will show. */
    const int lowest = sorter->keep_repeats ? 0 : weight_bits(form);
    const uint64_t mask = near_mask | (((uint64_t)1 << far_end) - ((uint64_t)1 << lowest));
    return pg_radix_sort(items, spare, sorter->count, size, mask);
}

/* A repeat overwrites the entry before it, which needs no branch. */
PG_INLINE void write_back(Sorter *sorter, const char *items, size_t size, pg_weight_form form) {
    const Sorter s = *sorter;
    const uint64_t far_mask = ((uint64_t)1 << s.entries.far_bits) - 1;
    size_t written = s.written;
    uint64_t previous = UINT64_MAX;
    uint8_t lightest_byte = 0;
    double lightest = 0;
    for (const char *item = items; item < items + s.count * size; item += size) {
        uint64_t key = pg_item_key(item, size);
        uint64_t edge = key >> weight_bits(form);
        bool fresh = (edge != previous) | s.keep_repeats;
        previous = edge;
        written += fresh;
        uint32_t near = (uint32_t)(edge >> s.entries.far_bits);
        uint32_t far = (uint32_t)(edge & far_mask);
        s.entries.low[written - 1] = far;
        s.ends[near] = (uint32_t)written;
        if (PG_UNLIKELY(far == s.first + near)) {
            sorter->self_loops += fresh;
        }
        if (form == PG_WEIGHTS_U8) {
            lightest_byte |= (uint8_t) - (int)fresh;
            lightest_byte = (uint8_t)key < lightest_byte ? (uint8_t)key : lightest_byte;
            ((uint8_t *)s.entries.weights)[written - 1] = lightest_byte;
        } else if (form != PG_WEIGHTS_ONE) {
            double weight = weight_in((const pg_keyed *)item);
            lightest = fresh || weight < lightest ? weight : lightest;
            pg_weight_set(s.entries.weights, form, written - 1, lightest);
        }
    }
    sorter->written = written;
}

PG_INLINE void sort_as(Sorter *sorter, size_t size, pg_weight_form form) {
    pg_buffer_reserve(&sorter->spare, sorter->count * size);
    gather(sorter, pg_buffer_reserve(&sorter->items, sorter->count * size), size, form);
    void *sorted = sort_items(sorter, size, form);
    if (size == sizeof(pg_keyed) && sorter->keep_repeats) {
        order_repeats(sorted, sorter->count);
    }
    write_back(sorter, sorted, size, form);
}

PG_INLINE void sort_in_form(Sorter *sorter, pg_weight_form form) {
    if (form >= PG_WEIGHTS_F32) {
        sort_as(sorter, sizeof(pg_keyed), form);
    } else if (sorter->entries.near_bits + sorter->entries.far_bits + weight_bits(form) <= 32) {
        sort_as(sorter, sizeof(uint32_t), form);
    } else {
        sort_as(sorter, sizeof(uint64_t), form);
    }
}

PG_INLINE void sort_bucket(Sorter *sorter) {
    const pg_weight_form form = sorter->entries.form;
#define SORT(FORM) sort_in_form(sorter, FORM)
    PG_FOR_FORM(form, SORT)
}

PG_TUNED(sort_bucket_tuned, sort_bucket, (Sorter * sorter), (sorter))

static void shrink(pg_adjacency *list, size_t entries) {
    list->slot = pg_array_resize(list->slot, entries + PG_SLOT_SLACK, sizeof *list->slot);
    memset(list->slot + entries, 0, PG_SLOT_SLACK * sizeof *list->slot);
    if (list->weights != NULL) {
        list->weights = pg_array_resize(list->weights, entries, pg_weight_size(list->form));
    }
}

pg_adjacency pg_entries_sort(pg_entries *entries, const pg_graph *graph, bool keep_repeats,
                             uint64_t *self_loops) {
    const pg_slot own = graph->own;
    pg_adjacency list = {.start = pg_array((size_t)own + 1, sizeof *list.start),
                         .slot = (pg_slot *)entries->low,
                         .weights = entries->weights,
                         .form = entries->form};
    Sorter sorter = {.entries = *entries, .keep_repeats = keep_repeats};
    for (; sorter.bucket < entries->bucket_count; sorter.bucket++) {
        const size_t first_slot = sorter.bucket << entries->near_bits;
        sorter.first = (uint32_t)graph->first + (uint32_t)first_slot;
        sorter.count = pg_entries_count(entries, sorter.bucket);
        sorter.ends = list.start + 1 + first_slot;
        if (sorter.count > 0) {
            sort_bucket_tuned(&sorter);
        }
        check_size(sorter.written);
    }
    uint32_t end = 0;
    for (pg_slot u = 1; u <= own; u++) {
        end = list.start[u] > end ? list.start[u] : end;
        list.start[u] = end;
    }
    pg_buffer_free(&sorter.items);
    pg_buffer_free(&sorter.spare);
    entries->low = NULL;
    entries->weights = NULL;
    pg_entries_free(entries);
    *self_loops = sorter.self_loops;
    shrink(&list, sorter.written);
    return list;
}

PG_INLINE void unite(const pg_adjacency *a, const pg_adjacency *b, pg_slot own, pg_adjacency *both,
                     pg_weight_form form) {
    size_t written = 0;
    size_t i = 0;
    size_t j = 0;
    for (pg_slot u = 0; u < own; u++) {
        const size_t a_end = a->start[u + 1];
        const size_t b_end = b->start[u + 1];
        pg_vertex previous = -1;
        while (i < a_end || j < b_end) {
            pg_vertex first = i < a_end ? a->slot[i] : PG_VERTEX_INF;
            pg_vertex second = j < b_end ? b->slot[j] : PG_VERTEX_INF;
            bool from_a = first <= second;
            pg_vertex next = from_a ? first : second;
            bool fresh = next != previous;
            written += fresh;
            both->slot[written - 1] = previous = next;
            double weight = pg_weight_at(from_a ? a->weights : b->weights, form, from_a ? i : j);
            if (fresh || weight < pg_weight_at(both->weights, form, written - 1)) {
                pg_weight_set(both->weights, form, written - 1, weight);
            }
            i += from_a;
            j += !from_a;
        }
        both->start[u + 1] = (uint32_t)written;
    }
    check_size(written);
}

pg_adjacency pg_adjacency_unite(const pg_adjacency *a, const pg_adjacency *b, pg_slot own) {
    size_t most = (size_t)a->start[own] + b->start[own];
    pg_adjacency both = {.start = pg_array((size_t)own + 1, sizeof *both.start),
                         .slot = pg_array(most, sizeof *both.slot),
                         .weights = pg_weights_create(a->form, most),
                         .form = a->form};
#define UNITE(FORM) unite(a, b, own, &both, FORM)
    PG_FOR_FORM(both.form, UNITE)
    shrink(&both, both.start[own]);
    return both;
}

void pg_adjacency_trim(pg_adjacency *list, pg_need need) {
    if (need < PG_NEED_EDGES) {
        pg_array_free(list->slot);
        pg_array_free(list->weights);
        *list = (pg_adjacency){.start = list->start};
    }
    if (need < PG_NEED_DEGREES) {
        pg_array_free(list->start);
        list->start = NULL;
    }
}
