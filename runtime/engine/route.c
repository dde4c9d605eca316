#include "engine/route.h"

#include "core/memory.h"
#include "engine/ids.h"
#include "engine/mail.h"
#include "engine/sort.h"

#include <stdlib.h>

/* Indexing the readers costs about as much as searching for them this many times. */
enum { INDEX_AFTER = 6 };

typedef struct {
    int32_t origin;
    pg_vertex key, to;
} Forwarded;

static int owner_of(pg_vertex vertex) {
    return pg_owner(&pg.graph, pg.ranks, vertex);
}

static void open_peers(pg_route *route) {
    if (route->peers == NULL) {
        route->peers = pg_alloc((size_t)pg.ranks, sizeof *route->peers);
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        route->peers[rank].asked.size = 0;
    }
}

bool pg_route_begin(pg_route *route) {
    route->movers =
        route->link != NULL ? pg_frontier_take(&route->moved) : (pg_slots){NULL, pg.graph.own};
    if (route->movers.items != NULL && route->movers.count == 0) {
        route->patience += route->patience < INDEX_AFTER;
        return false;
    }
    route->patience = 0;
    route->readers.size = 0;
    bool opening = route->table.marks == NULL;
    pg_table_clear(&route->table, false);
    if (opening && !route->forwarded) {
        /* Own vertices are read in place, so they count as asked for. */
        memset(route->table.marks + pg_table_offset(&route->table, pg.graph.first), true,
               (size_t)pg.graph.own);
    }
    open_peers(route);
    return pg.ranks > 1 || route->forwarded;
}

void pg_route_ask_anew(pg_route *route, pg_vertex key) {
    if (!pg_vertex_finite(key)) {
        return;
    }
    int owner = owner_of(key);
    if (owner == pg.rank && !route->forwarded) {
        return;
    }
    bool fresh = false;
    pg_table_enter(&route->table, key, &fresh);
    if (fresh || !route->combines) {
        pg_buffer_put(&route->peers[owner].asked, &key, sizeof key);
    }
}

/* The count comes first, so that no requests at all can be told from requests that stand. */
void pg_route_send(pg_route *route) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        const pg_buffer *asked = &route->peers[rank].asked;
        uint64_t count = asked->size / sizeof(pg_vertex);
        if (count > 0 || (route->link != NULL && rank != pg.rank)) {
            pg_buffer *out = pg_mail_to(rank, route->channel);
            pg_buffer_put(out, &count, sizeof count);
            pg_buffer_put(out, asked->data, asked->size);
        }
        pg.counters.messages += rank != pg.rank ? count : 0;
    }
}

void pg_route_receive(pg_route *route) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_route_peer *peer = &route->peers[rank];
        pg_cursor in = pg_mail_from(rank, route->channel);
        peer->renewed = in.left > 0 || route->link == NULL;
        if (!peer->renewed) {
            continue;
        }
        uint64_t count = 0;
        pg_cursor_get(&in, &count, in.left > 0 ? sizeof count : 0);
        const pg_vertex *keys = pg_cursor_take(&in, count * sizeof *keys);
        peer->arrivals.size = peer->sorted.size = 0;
        pg_arrival *arrivals = pg_buffer_extend(&peer->arrivals, count * sizeof *arrivals);
        for (size_t i = 0; i < count; i++) {
            arrivals[i] = (pg_arrival){keys[i], keys[i] - pg.graph.first};
        }
    }
}

void pg_forward_begin(pg_route *route, const pg_route *from) {
    open_peers(route);
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_route_peer *peer = &route->peers[rank];
        peer->arrivals.size = peer->lost.size = 0;
        pg_buffer_put(&peer->lost, from->peers[rank].lost.data, from->peers[rank].lost.size);
        peer->renewed = true;
    }
}

void pg_forward(pg_route *route, int origin, pg_vertex key, pg_vertex to) {
    if (!pg_failed() && pg_vertex_check(to, PG_FAULT_READ_INF, (pg_site){0, PG_NO_VERTEX})) {
        Forwarded request = {origin, key, to};
        pg_buffer_put(&route->peers[owner_of(to)].asked, &request, sizeof request);
    } else {
        pg_deferred fault = pg_defer(key);
        pg_buffer_put(&route->peers[origin].lost, &fault, sizeof fault);
    }
}

void pg_forward_send(pg_route *route) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        const pg_buffer *asked = &route->peers[rank].asked;
        pg_buffer_put(pg_mail_to(rank, route->channel), asked->data, asked->size);
        pg.counters.messages += rank != pg.rank ? asked->size / sizeof(Forwarded) : 0;
    }
}

void pg_forward_receive(pg_route *route) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        for (pg_cursor in = pg_mail_from(rank, route->channel); in.left > 0;) {
            Forwarded request;
            pg_cursor_get(&in, &request, sizeof request);
            pg_arrival arrival = {request.key, request.to - pg.graph.first};
            pg_buffer_put(&route->peers[request.origin].arrivals, &arrival, sizeof arrival);
        }
    }
}

static uint64_t word_of(pg_vertex key, pg_slot slot) {
    return (uint64_t)(uint32_t)key << 32 | (uint32_t)slot;
}

/* The words of a sorted buffer that start with the key. */
static const uint64_t *words_with(const pg_buffer *sorted, pg_vertex key, size_t *count) {
    const uint64_t *words = (const uint64_t *)sorted->data;
    size_t size = sorted->size / sizeof *words;
    size_t low = 0;
    for (size_t high = size; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (words[middle] < word_of(key, 0)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *count = 0;
    while (low + *count < size && words[low + *count] >> 32 == (uint32_t)key) {
        ++*count;
    }
    return *count > 0 ? words + low : NULL;
}

bool pg_route_wanted(pg_route *route, int rank, pg_slot own) {
    pg_buffer *sorted = &route->peers[rank].sorted;
    size_t count = 0;
    const pg_arrival *arrivals = pg_route_arrivals(route, rank, &count);
    if (sorted->size == 0 && count > 0) {
        uint64_t *words = pg_buffer_extend(sorted, count * sizeof *words);
        for (size_t i = 0; i < count; i++) {
            words[i] = word_of(arrivals[i].key, 0);
        }
        pg_sort_words(words, count);
    }
    return words_with(sorted, pg.graph.first + own, &count) != NULL;
}

static void seek_later(pg_route *route, pg_vertex key) {
    if (route->sought.size == 0) {
        size_t bytes = route->table.places / 8 + 1;
        memset(pg_buffer_extend(&route->sought, bytes), 0, bytes);
    }
    size_t place = pg_table_find(&route->table, key);
    ((uint8_t *)route->sought.data)[place / 8] |= (uint8_t)(1U << place % 8);
}

void pg_route_wake(pg_route *route, pg_vertex key, pg_frontier *readers) {
    if (!readers->sparse) {
        return;
    }
    if (route->patience < INDEX_AFTER && pg.settings.forced_plan == PG_PLAN_NONE) {
        seek_later(route, key);
        return;
    }
    size_t own = (size_t)pg.graph.own;
    if (route->readers.size == 0) {
        uint64_t *words = pg_buffer_extend(&route->readers, own * sizeof *words);
        for (size_t slot = 0; slot < own; slot++) {
            words[slot] = word_of(((const pg_vertex *)route->link->data)[slot], (pg_slot)slot);
        }
        pg_sort_words(words, own);
    }
    size_t count = 0;
    const uint64_t *words = words_with(&route->readers, key, &count);
    for (size_t i = 0; i < count; i++) {
        pg_frontier_add(readers, (pg_slot)(words[i] & UINT32_MAX));
    }
}

void pg_route_wake_end(pg_route *route, pg_frontier *readers) {
    for (pg_slot i = 0; readers->sparse && i < route->movers.count; i++) {
        pg_frontier_add(readers, route->movers.items[i]);
    }
    const pg_table table = route->table;
    const pg_vertex *keys = route->link->data;
    const uint8_t *sought = (const uint8_t *)route->sought.data;
    const pg_slot end = route->sought.size > 0 && readers->sparse ? pg.graph.own : 0;
    for (pg_slot slot = 0; slot < end; slot++) {
        size_t place = pg_table_find(&table, keys[slot]);
        if (PG_UNLIKELY((sought[place / 8] >> place % 8 & 1) != 0)) {
            pg_frontier_add(readers, slot);
        }
    }
    route->sought.size = 0;
}

void pg_route_free(pg_route *route) {
    for (int rank = 0; route->peers != NULL && rank < pg.ranks; rank++) {
        pg_route_peer *peer = &route->peers[rank];
        pg_buffer_free(&peer->asked);
        pg_buffer_free(&peer->arrivals);
        pg_buffer_free(&peer->lost);
        pg_buffer_free(&peer->sorted);
    }
    free(route->peers);
    route->peers = NULL;
    pg_table_free(&route->table);
    pg_buffer_free(&route->readers);
    pg_buffer_free(&route->sought);
    pg_frontier_fill(&route->moved);
}
