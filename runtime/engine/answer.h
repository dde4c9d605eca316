/* Replies: the value at the end of a route, sent to the rank that asked and kept there by key. */
#ifndef PG_ENGINE_ANSWER_H
#define PG_ENGINE_ANSWER_H

#include "engine/route.h"

typedef struct {
    /* Set by the program. */
    int channel; /* it uses the next one too */
    const pg_type *type;
    pg_route *route, *first_hop;
    const pg_column *copied; /* a flat field whose own values go among the replies, or NULL */
    pg_frontier *readers;    /* where requests stand: the work list to wake, or NULL */

    void *values; /* by place in the first hop's table */
    size_t capacity;
    pg_arena heap;
    pg_deferred *faults; /* by place; NULL if there are none */
    pg_frontier dirty;   /* where requests stand: own vertices whose value changed */
    pg_slots changed;    /* the same, once this iteration's replies have begun */
    pg_buffer chosen, failures;
} pg_answer;

/* The reply to one rank. The program puts a value for each arrival, in order. */
typedef struct {
    const pg_arrival *arrivals;
    size_t count;
    pg_buffer *out;
} pg_reply;

void pg_answer_begin(pg_answer *answer);
pg_reply pg_reply_begin(pg_answer *answer, int rank);
/* Sends the pending fault along with the key's value. */
void pg_reply_defer(pg_answer *answer, pg_vertex key);
void pg_reply_end(pg_answer *answer, int rank);
void pg_answer_receive(pg_answer *answer);

/* The place of a key's value, after raising any fault that came with it. */
PG_INLINE size_t pg_answer_place(const pg_answer *answer, const pg_route *first_hop, pg_vertex key,
                                 pg_site site) {
    size_t place = pg_table_find(&first_hop->table, key);
    if (PG_UNLIKELY(answer->faults != NULL)) {
        pg_raise(&answer->faults[place], site);
    }
    return place;
}

void pg_answer_free(pg_answer *answer);

#endif
