/* Sorting and searching keys. The sort takes seven bytes of each key at a time, radix sorts those,
 * and goes on with each group that is still tied. */
#include "graph/keys.h"

#include "core/memory.h"
#include "graph/radix.h"

enum { STEP = 7, FEW = 24, AHEAD = 16 };

typedef struct {
    size_t from, count;
    size_t depth; /* the group's keys agree on this many bytes */
} Group;

void pg_keys_add_text(pg_keys *keys, pg_span text) {
    pg_buffer_reserve(&keys->text, text.size);
    pg_buffer_put(&keys->text, text.at, text.size);
    pg_buffer_put(&keys->ends, &(uint64_t){keys->text.size}, sizeof(uint64_t));
}

void pg_keys_unpack(pg_keys *keys, const pg_buffer *packed) {
    for (pg_cursor cursor = pg_buffer_cursor(packed); cursor.left > 0;) {
        pg_keys_add(keys, pg_key_unpack(&cursor));
    }
}

void pg_keys_clear(pg_keys *keys) {
    keys->text.size = 0;
    keys->ends.size = 0;
}

void pg_keys_free(pg_keys *keys) {
    pg_buffer_free(&keys->text);
    pg_buffer_free(&keys->ends);
}

uint64_t pg_key_hash(pg_key key) {
    uint64_t hash = key.size;
    for (size_t offset = 0; offset < key.size; offset += sizeof hash) {
        hash = pg_scramble(hash + 0x9e3779b97f4a7c15U) ^ pg_key_word(key, offset);
    }
    return pg_scramble(hash);
}

size_t pg_keys_up_to(const pg_keys *keys, pg_key key) {
    size_t low = 0;
    size_t high = pg_keys_count(keys);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (pg_key_compare(pg_keys_at(keys, middle), key) <= 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* The lowest byte counts the bytes that were left, up to STEP + 1, so that a prefix sorts first.
 * Returns the bits in which the items differ. */
static uint64_t take_words(const pg_keys *keys, pg_keyed *items, size_t count, size_t depth) {
    uint64_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        if (i + AHEAD < count) {
            __builtin_prefetch(pg_keys_at(keys, items[i + AHEAD].payload).at + depth);
        }
        pg_key key = pg_keys_at(keys, items[i].payload);
        size_t left = key.size - depth;
        items[i].key =
            (pg_key_word(key, depth) & ~(uint64_t)0xff) | (left > STEP ? STEP + 1 : left);
        differing |= items[i].key ^ items[0].key;
    }
    return differing;
}

static void sort_by_word(pg_keyed *items, pg_keyed *spare, size_t count, uint64_t differing) {
    if (count <= FEW) {
        pg_insertion_sort(items, count, sizeof *items, SIZE_MAX);
        return;
    }
    const pg_keyed *sorted = pg_radix_sort(items, spare, count, sizeof *items, differing);
    if (sorted != items) {
        memcpy(items, sorted, count * sizeof *items);
    }
}

static void push_ties(const pg_keyed *items, Group group, pg_buffer *work) {
    size_t end = group.from + group.count;
    for (size_t from = group.from, to = from; from < end; from = to) {
        while (to < end && items[to].key == items[from].key) {
            to++;
        }
        if (to - from > 1 && (items[from].key & 0xff) > STEP) {
            Group tie = {from, to - from, group.depth + STEP};
            pg_buffer_put(work, &tie, sizeof tie);
        }
    }
}

uint32_t *pg_keys_order(const pg_keys *keys) {
    size_t count = pg_keys_count(keys);
    pg_keyed *items = pg_array(count, sizeof *items);
    pg_keyed *spare = pg_array(count, sizeof *spare);
    for (size_t i = 0; i < count; i++) {
        items[i].payload = i;
    }
    pg_buffer work = {0};
    Group group = {0, count, 0};
    pg_buffer_put(&work, &group, sizeof group);
    while (work.size > 0) {
        work.size -= sizeof group;
        memcpy(&group, work.data + work.size, sizeof group);
        uint64_t differing = take_words(keys, items + group.from, group.count, group.depth);
        sort_by_word(items + group.from, spare, group.count, differing);
        push_ties(items, group, &work);
    }
    pg_buffer_free(&work);
    pg_array_free(spare);
    uint32_t *order = pg_array(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        order[i] = (uint32_t)items[i].payload;
    }
    pg_array_free(items);
    return order;
}
