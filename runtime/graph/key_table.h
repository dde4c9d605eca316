/* Gives each distinct key a code: 0, 1, 2... in order of first appearance. */
#ifndef PG_GRAPH_KEY_TABLE_H
#define PG_GRAPH_KEY_TABLE_H

#include "graph/keys.h"

typedef struct pg_key_entry pg_key_entry;

/* A zeroed table is empty and ready. */
typedef struct {
    pg_buffer records; /* of the keys, by code */
    pg_key_entry *entries;
    size_t count, capacity;
} pg_key_table;

/* Works on many keys at a time, so that their cache misses overlap. */
void pg_key_table_encode(pg_key_table *table, const pg_key *keys, size_t count, uint32_t *codes);
/* Releases the table but for its keys, which pass to the caller. */
pg_keys pg_key_table_finish(pg_key_table *table);

/* Ends the job: there are more than PG_MAX_VERTICES. */
_Noreturn void pg_refuse_vertex_count(void);

#endif
