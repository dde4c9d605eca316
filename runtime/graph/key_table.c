/* Open addressing with linear probing. An entry is small, so that the table is: half of its key's
 * hash, and where the key's record lies. A batch is taken in three sweeps, each asking for the
 * memory that the next will read: hash the keys, find their entries, compare their records. */
#include "graph/key_table.h"

#include "core/memory.h"
#include "value/value.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

enum { BATCH = 128, FIRST_CAPACITY = 1024, WORD = sizeof(uint64_t) };

struct pg_key_entry {
    uint32_t mark;   /* its highest bits pick the place, so growing walks both tables in order */
    uint32_t record; /* in words from the start, and one; 0 in an empty entry */
};

typedef struct {
    uint32_t code, size;
    char bytes[]; /* padded to whole words */
} Record;

void pg_refuse_vertex_count(void) {
    pg_fatal("the graph has more than %d vertices, which is the limit", PG_MAX_VERTICES);
}

PG_INLINE size_t record_size(size_t key_size) {
    return sizeof(Record) + (key_size + WORD - 1) / WORD * WORD;
}

PG_INLINE const Record *record_of(const pg_key_table *table, pg_key_entry entry) {
    return (const Record *)(table->records.data + (size_t)(entry.record - 1) * WORD);
}

PG_INLINE size_t home_of(const pg_key_table *table, uint32_t mark) {
    return (size_t)((uint64_t)mark * table->capacity >> 32);
}

PG_INLINE size_t after(const pg_key_table *table, size_t place) {
    return (place + 1) & (table->capacity - 1);
}

static void grow(pg_key_table *table) {
    pg_key_table old = *table;
    table->capacity = old.capacity == 0 ? FIRST_CAPACITY : old.capacity * 2;
    table->entries = pg_array(table->capacity, sizeof *table->entries);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].record != 0) {
            size_t place = home_of(table, old.entries[i].mark);
            while (table->entries[place].record != 0) {
                place = after(table, place);
            }
            table->entries[place] = old.entries[i];
        }
    }
    pg_array_free(old.entries);
}

/* The first entry from `place` on that is empty or has the mark. */
PG_INLINE size_t candidate(const pg_key_table *table, uint32_t mark, size_t place) {
    while (table->entries[place].mark != mark && table->entries[place].record != 0) {
        place = after(table, place);
    }
    return place;
}

PG_INLINE bool holds(const Record *record, pg_key key) {
    if (record->size != key.size) {
        return false;
    }
    const pg_key stored = {record->bytes, key.size};
    uint64_t differing = 0;
    for (size_t offset = 0; offset < key.size; offset += WORD) {
        differing |= pg_key_word(stored, offset) ^ pg_key_word(key, offset);
    }
    return differing == 0;
}

PG_INLINE uint32_t add(pg_key_table *table, pg_key key, uint32_t mark, size_t place) {
    const size_t word = table->records.size / WORD;
    if (table->count == PG_MAX_VERTICES) {
        pg_refuse_vertex_count();
    }
    if (word >= UINT32_MAX) {
        pg_fatal("one rank has read more than 32 GiB of distinct ids, which is the limit; "
                 "use more ranks, and several files if the input is compressed");
    }
    Record *record = pg_buffer_extend(&table->records, record_size(key.size));
    *record = (Record){(uint32_t)table->count++, (uint32_t)key.size};
    for (size_t offset = 0; offset < key.size; offset += WORD) {
        memcpy(record->bytes + offset, key.at + offset, WORD);
    }
    table->entries[place] = (pg_key_entry){mark, (uint32_t)word + 1};
    return record->code;
}

PG_INLINE uint32_t code_of(pg_key_table *table, pg_key key, uint32_t mark, size_t place) {
    for (;; place = after(table, place)) {
        place = candidate(table, mark, place);
        if (table->entries[place].record == 0) {
            return add(table, key, mark, place);
        }
        const Record *record = record_of(table, table->entries[place]);
        if (holds(record, key)) {
            return record->code;
        }
    }
}

static void encode_batch(pg_key_table *table, const pg_key *keys, size_t count, uint32_t *codes) {
    while ((table->count + count) * 8 > table->capacity * 5) {
        grow(table);
    }
    uint32_t marks[BATCH];
    size_t places[BATCH];
    for (size_t i = 0; i < count; i++) {
        marks[i] = (uint32_t)XXH3_64bits(keys[i].at, keys[i].size);
        places[i] = home_of(table, marks[i]);
        __builtin_prefetch(&table->entries[places[i]]);
    }
    for (size_t i = 0; i < count; i++) {
        places[i] = candidate(table, marks[i], places[i]);
        if (table->entries[places[i]].record != 0) {
            const Record *record = record_of(table, table->entries[places[i]]);
            __builtin_prefetch(record);
            __builtin_prefetch(record->bytes + keys[i].size);
        }
    }
    for (size_t i = 0; i < count; i++) {
        codes[i] = code_of(table, keys[i], marks[i], places[i]);
    }
}

void pg_key_table_encode(pg_key_table *table, const pg_key *keys, size_t count, uint32_t *codes) {
    for (size_t done = 0; done < count; done += BATCH) {
        encode_batch(table, keys + done, count - done < BATCH ? count - done : BATCH, codes + done);
    }
}

/* The records close up into the text of the keys. */
pg_keys pg_key_table_finish(pg_key_table *table) {
    pg_array_free(table->entries);
    pg_keys keys = {.text = table->records};
    uint64_t *ends = pg_buffer_extend(&keys.ends, table->count * sizeof *ends);
    keys.text.size = 0;
    for (size_t code = 0, at = 0; code < table->count; code++) {
        const Record *record = (const Record *)(keys.text.data + at);
        const size_t size = record->size;
        memmove(keys.text.data + keys.text.size, record->bytes, size);
        ends[code] = keys.text.size += size;
        at += record_size(size);
    }
    keys.text.capacity = keys.text.size + 1;
    keys.text.data = pg_array_resize(keys.text.data, keys.text.capacity, 1);
    *table = (pg_key_table){0};
    return keys;
}
