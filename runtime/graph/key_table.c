/* Open addressing with linear probing. An entry holds a 64-bit mark of its key. Up to eight bytes
 * the mark is a bijection, so most keys are matched without reading their text. */
#include "graph/key_table.h"

#include "core/memory.h"
#include "graph/radix.h"
#include "value/value.h"

enum { BATCH = 256, FIRST_CAPACITY = 1024 };

struct pg_key_entry {
    uint64_t mark;
    uint32_t span; /* the key's size and one; 0 in an empty entry */
    uint32_t code;
};

void pg_refuse_vertex_count(void) {
    pg_fatal("the graph has more than %d vertices, which is the limit", PG_MAX_VERTICES);
}

PG_INLINE uint64_t mark_of(pg_key key) {
    return key.size <= sizeof(uint64_t) ? pg_scramble(pg_key_word(key, 0)) : pg_key_hash(key);
}

/* The highest bits of a mark pick its place, so growing walks both tables in order. */
static int place_shift(const pg_key_table *table) {
    return 65 - pg_bit_width(table->capacity);
}

static void grow(pg_key_table *table) {
    pg_key_table old = *table;
    table->capacity = old.capacity == 0 ? FIRST_CAPACITY : old.capacity * 2;
    table->entries = pg_array(table->capacity, sizeof *table->entries);
    int shift = place_shift(table);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].span != 0) {
            size_t place = old.entries[i].mark >> shift;
            while (table->entries[place].span != 0) {
                place = (place + 1) & (table->capacity - 1);
            }
            table->entries[place] = old.entries[i];
        }
    }
    pg_array_free(old.entries);
}

PG_INLINE bool holds(const pg_key_table *table, const pg_key_entry *entry, pg_key key,
                     uint64_t mark) {
    return entry->mark == mark && entry->span == key.size + 1 &&
           (key.size <= sizeof mark ||
            memcmp(pg_keys_at(&table->keys, entry->code).at, key.at, key.size) == 0);
}

PG_INLINE uint32_t code_of(pg_key_table *table, pg_key key, uint64_t mark, size_t place) {
    for (;; place = (place + 1) & (table->capacity - 1)) {
        pg_key_entry *entry = &table->entries[place];
        if (holds(table, entry, key, mark)) {
            return entry->code;
        }
        if (entry->span == 0) {
            size_t code = pg_keys_count(&table->keys);
            if (code == PG_MAX_VERTICES) {
                pg_refuse_vertex_count();
            }
            *entry = (pg_key_entry){mark, (uint32_t)key.size + 1, (uint32_t)code};
            pg_keys_add(&table->keys, key);
            return entry->code;
        }
    }
}

/* A long key is compared with the stored text, which takes two more misses. */
static void prefetch_texts(const pg_key_table *table, const uint64_t *marks, size_t count) {
    int shift = place_shift(table);
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(table->keys.ends.data +
                           table->entries[marks[i] >> shift].code * sizeof(uint64_t));
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(pg_keys_at(&table->keys, table->entries[marks[i] >> shift].code).at);
    }
}

static void encode_batch(pg_key_table *table, const pg_key *keys, size_t count, uint32_t *codes) {
    while ((pg_keys_count(&table->keys) + count) * 4 > table->capacity * 3) {
        grow(table);
    }
    int shift = place_shift(table);
    uint64_t marks[BATCH];
    size_t long_keys = 0;
    for (size_t i = 0; i < count; i++) {
        marks[i] = mark_of(keys[i]);
        long_keys += keys[i].size > sizeof *marks;
        __builtin_prefetch(&table->entries[marks[i] >> shift]);
    }
    if (long_keys > count / 4 && pg_keys_count(&table->keys) > 0) {
        prefetch_texts(table, marks, count);
    }
    for (size_t i = 0; i < count; i++) {
        codes[i] = code_of(table, keys[i], marks[i], marks[i] >> shift);
    }
}

void pg_key_table_encode(pg_key_table *table, const pg_key *keys, size_t count, uint32_t *codes) {
    for (size_t done = 0; done < count; done += BATCH) {
        encode_batch(table, keys + done, count - done < BATCH ? count - done : BATCH, codes + done);
    }
}

pg_keys pg_key_table_finish(pg_key_table *table) {
    pg_keys keys = table->keys;
    pg_array_free(table->entries);
    *table = (pg_key_table){0};
    return keys;
}
