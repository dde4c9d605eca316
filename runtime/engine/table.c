#include "engine/table.h"

#include "core/memory.h"
#include "engine/engine.h"

enum { WHOLE_GRAPH_WITHIN = 4, FIRST_BUCKETS = 16 };

static pg_entry *bucket_for(const pg_table *table, pg_vertex key) {
    size_t mask = table->bucket_count - 1;
    size_t at = (size_t)(((uint64_t)key * 0x9e3779b97f4a7c15U) >> 32) & mask;
    while (table->buckets[at].place != 0 && table->buckets[at].key != key) {
        at = (at + 1) & mask;
    }
    return &table->buckets[at];
}

static void rehash(pg_table *table, size_t bucket_count) {
    pg_array_free(table->buckets);
    table->buckets = pg_array(bucket_count, sizeof(pg_entry));
    table->bucket_count = bucket_count;
    for (size_t i = 0; i < pg_table_count(table); i++) {
        pg_entry entry = pg_table_entry(table, i);
        if (entry.place > table->window) {
            *bucket_for(table, entry.key) = entry;
        }
    }
}

void pg_table_clear(pg_table *table, bool narrow) {
    const pg_graph *graph = &pg.graph;
    if (table->marks == NULL) {
        int64_t slots = (int64_t)graph->high - graph->low;
        bool whole = !narrow && graph->vertices <= WHOLE_GRAPH_WITHIN * slots;
        table->base = whole ? 0 : graph->first;
        table->window = (uint32_t)(whole ? graph->vertices : graph->own);
        table->marks = pg_array(table->window, sizeof(bool));
    }
    for (size_t i = 0; i < pg_table_count(table); i++) {
        uint32_t place = pg_table_entry(table, i).place;
        if (place < table->window) {
            table->marks[place] = false;
        }
    }
    table->entries.size = 0;
    if (table->places != (size_t)table->window + 1) {
        table->places = (size_t)table->window + 1;
        rehash(table, FIRST_BUCKETS);
    }
}

void pg_table_free(pg_table *table) {
    pg_array_free(table->marks);
    pg_array_free(table->buckets);
    pg_buffer_free(&table->entries);
    *table = (pg_table){0};
}

size_t pg_table_append(pg_table *table, pg_vertex key) {
    if (table->places == UINT32_MAX) {
        pg_fatal("one rank sends more than 2^32 messages in a superstep; use more ranks");
    }
    pg_buffer_put(&table->entries, &(pg_entry){key, (uint32_t)table->places}, sizeof(pg_entry));
    return table->places++;
}

size_t pg_table_enter(pg_table *table, pg_vertex key, bool *fresh) {
    uint32_t offset = pg_table_offset(table, key);
    if (offset < table->window) {
        *fresh = !table->marks[offset];
        if (*fresh) {
            table->marks[offset] = true;
            pg_buffer_put(&table->entries, &(pg_entry){key, offset}, sizeof(pg_entry));
        }
        return offset;
    }
    if (2 * (table->places - table->window) > table->bucket_count) {
        rehash(table, 4 * table->bucket_count);
    }
    pg_entry *bucket = bucket_for(table, key);
    *fresh = bucket->place == 0;
    if (*fresh) {
        *bucket = (pg_entry){key, (uint32_t)pg_table_append(table, key)};
    }
    return bucket->place;
}

size_t pg_table_search(const pg_table *table, pg_vertex key) {
    uint32_t place = bucket_for(table, key)->place;
    return place != 0 ? place : table->window;
}
