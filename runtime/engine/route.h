/* Requests: how a vertex learns who wants to read it.
 *
 * A rank asks once for each distinct key, the vertex at the first hop. A request can be forwarded
 * from there, and keeps its key, under which the answer comes back (engine/answer.h). */
#ifndef PG_ENGINE_ROUTE_H
#define PG_ENGINE_ROUTE_H

#include "engine/deferred.h"
#include "engine/frontier.h"
#include "engine/table.h"

typedef struct {
    pg_vertex key;
    pg_slot at; /* the own vertex that it has reached */
} pg_arrival;

/* What a route holds for one other rank. */
typedef struct {
    pg_buffer asked;    /* the keys that this rank sent it, in order */
    pg_buffer arrivals; /* pg_arrival: its requests that are now here */
    pg_buffer lost;     /* pg_deferred by key: its requests that met a fault here on the way */
    bool renewed;       /* it sent its requests anew in this iteration */
    pg_buffer sorted;   /* its keys as ascending words, made for standing requests */
} pg_route_peer;

typedef struct {
    /* Set by the program. */
    int channel;
    bool combines;
    bool forwarded;        /* own keys travel too, since a later hop starts from them */
    const pg_column *link; /* the field of keys, if requests may stand while it is unchanged */

    pg_table table;
    pg_route_peer *peers;
    pg_frontier moved; /* where `link` changed */
    pg_slots movers;   /* the same, once this iteration's requests have begun */
    int patience;      /* iterations for which the requests have stood */
    pg_buffer readers; /* words of key and own slot, ascending, made for standing requests */
    pg_buffer sought;  /* a bit for each place whose readers are yet to be searched for */
} pg_route;

/* Starts a first hop. False if the last requests still stand, and then there is nothing to do. */
bool pg_route_begin(pg_route *route);
void pg_route_ask_anew(pg_route *route, pg_vertex key);

PG_INLINE void pg_route_ask(pg_route *route, pg_vertex key) {
    if (!pg_table_marked(&route->table, key) || !route->combines) {
        pg_route_ask_anew(route, key);
    }
}

void pg_route_send(pg_route *route);
void pg_route_receive(pg_route *route);

PG_INLINE const pg_arrival *pg_route_arrivals(const pg_route *route, int rank, size_t *count) {
    *count = route->peers[rank].arrivals.size / sizeof(pg_arrival);
    return (const pg_arrival *)route->peers[rank].arrivals.data;
}

/* A later hop, which takes each arrival of `from` on to a vertex, or loses it to a pending fault.
 */
void pg_forward_begin(pg_route *route, const pg_route *from);
void pg_forward(pg_route *route, int origin, pg_vertex key, pg_vertex to);
void pg_forward_send(pg_route *route);
void pg_forward_receive(pg_route *route);

/* For standing requests: whether a rank asked for an own vertex. */
bool pg_route_wanted(pg_route *route, int rank, pg_slot own);
/* Wakes those here who read a key, by the time of the next pg_route_wake_end. That also wakes the
 * `movers`, which must be listed unless all are awake. */
void pg_route_wake(pg_route *route, pg_vertex key, pg_frontier *readers);
void pg_route_wake_end(pg_route *route, pg_frontier *readers);

void pg_route_free(pg_route *route);

#endif
