/* Gives each vertex that a rank names in a superstep one place, so that requests and writes for it
 * combine.
 *
 * Vertices in a window have their offset for a place. The window is the whole graph where that is
 * within a small multiple of the rank's slots, and otherwise the own vertices; the rest are hashed,
 * and take the places after it. A zeroed table is closed. */
#ifndef PG_ENGINE_TABLE_H
#define PG_ENGINE_TABLE_H

#include "value/value.h"

typedef struct {
    pg_vertex key;
    uint32_t place; /* 0 for a free bucket: hashed places start after a spare one */
} pg_entry;

typedef struct {
    pg_vertex base;
    uint32_t window;
    bool *marks;       /* by place, in the window */
    pg_buffer entries; /* pg_entry, in the order of entering */
    size_t places;     /* all places are below this */
    pg_entry *buckets;
    size_t bucket_count;
} pg_table;

/* Empties the table, or opens it. A `narrow` window holds only the own vertices. */
void pg_table_clear(pg_table *table, bool narrow);
void pg_table_free(pg_table *table);

PG_INLINE uint32_t pg_table_offset(const pg_table *table, pg_vertex key) {
    return (uint32_t)key - (uint32_t)table->base;
}

/* Whether the key lies in the window and has been entered. */
PG_INLINE bool pg_table_marked(const pg_table *table, pg_vertex key) {
    uint32_t offset = pg_table_offset(table, key);
    return offset < table->window && table->marks[offset];
}

/* The place of a finite key. `fresh` says whether this call entered it. */
size_t pg_table_enter(pg_table *table, pg_vertex key, bool *fresh);
/* A new place, whether or not the key has one. */
size_t pg_table_append(pg_table *table, pg_vertex key);

size_t pg_table_search(const pg_table *table, pg_vertex key);

/* The place of a key. One that was never entered gets a place that holds nothing. */
PG_INLINE size_t pg_table_find(const pg_table *table, pg_vertex key) {
    uint32_t offset = pg_table_offset(table, key);
    return PG_LIKELY(offset < table->window) ? offset : pg_table_search(table, key);
}

PG_INLINE size_t pg_table_count(const pg_table *table) {
    return table->entries.size / sizeof(pg_entry);
}

PG_INLINE pg_entry pg_table_entry(const pg_table *table, size_t i) {
    return ((const pg_entry *)table->entries.data)[i];
}

#endif
