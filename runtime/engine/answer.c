/* A reply to a rank's own list of requests is bare values, in the order asked. Any other reply
 * starts with its keys. The first word is their number, or IN_ORDER. */
#include "engine/answer.h"

#include "core/memory.h"
#include "engine/engine.h"
#include "engine/mail.h"

enum { IN_ORDER = -1 };

static bool stands(const pg_answer *answer) {
    return answer->first_hop->link != NULL;
}

void pg_answer_begin(pg_answer *answer) {
    answer->changed = stands(answer) ? pg_frontier_take(&answer->dirty) : (pg_slots){NULL, 0};
}

/* Of a rank's standing requests, those whose value changed. */
static pg_reply choose_changed(pg_answer *answer, int rank) {
    answer->chosen.size = 0;
    for (pg_slot i = 0; i < answer->changed.count; i++) {
        pg_slot own = answer->changed.items[i];
        if (pg_route_wanted(answer->route, rank, own)) {
            pg_buffer_put(&answer->chosen, &(pg_arrival){pg.graph.first + own, own},
                          sizeof(pg_arrival));
        }
    }
    return (pg_reply){(const pg_arrival *)answer->chosen.data,
                      answer->chosen.size / sizeof(pg_arrival), NULL};
}

pg_reply pg_reply_begin(pg_answer *answer, int rank) {
    const pg_route_peer *peer = &answer->route->peers[rank];
    bool in_order = answer->route == answer->first_hop;
    answer->failures.size = 0;
    pg_buffer_put(&answer->failures, peer->lost.data, peer->lost.size);
    pg_reply reply = {0};
    if (in_order && rank == pg.rank) {
        return reply; /* an own key is read in place, or copied */
    }
    reply.arrivals = pg_route_arrivals(answer->route, rank, &reply.count);
    if (reply.count > 0 && !peer->renewed && answer->changed.items != NULL) {
        reply = choose_changed(answer, rank);
        in_order = false;
    }
    if (reply.count == 0) {
        return reply;
    }
    reply.out = pg_mail_to(rank, answer->channel);
    pg_buffer_put(reply.out, &(int64_t){in_order ? IN_ORDER : (int64_t)reply.count},
                  sizeof(int64_t));
    for (size_t i = 0; i < reply.count && !in_order; i++) {
        pg_buffer_put(reply.out, &reply.arrivals[i].key, sizeof(pg_vertex));
    }
    pg.counters.messages += rank != pg.rank ? reply.count : 0;
    return reply;
}

void pg_reply_defer(pg_answer *answer, pg_vertex key) {
    pg_deferred fault = pg_defer(key);
    pg_buffer_put(&answer->failures, &fault, sizeof fault);
}

void pg_reply_end(pg_answer *answer, int rank) {
    if (answer->failures.size > 0) {
        pg_buffer_put(pg_mail_to(rank, answer->channel + 1), answer->failures.data,
                      answer->failures.size);
    }
}

/* Old lists are dropped together with the values that point at them. Returns whether the values
 * are still there. */
static bool make_room(pg_answer *answer) {
    size_t places = answer->first_hop->table.places;
    pg_array_free(answer->faults);
    answer->faults = NULL;
    if (answer->capacity < places || !answer->type->flat) {
        pg_array_free(answer->values);
        pg_arena_free(&answer->heap);
        answer->values = pg_array(places, answer->type->size);
        answer->capacity = places;
        return false;
    }
    return true;
}

static void copy_own(pg_answer *answer, bool changes_only) {
    size_t size = answer->type->size;
    const char *field = answer->copied->data;
    char *copy =
        (char *)answer->values + pg_table_offset(&answer->first_hop->table, pg.graph.first) * size;
    if (!changes_only) {
        memcpy(copy, field, (size_t)pg.graph.own * size);
        return;
    }
    PG_EACH (own, answer->changed) {
        memcpy(copy + (size_t)own * size, field + (size_t)own * size, size);
    }
}

static bool has_sleepers(const pg_answer *answer) {
    return answer->readers != NULL && answer->readers->sparse;
}

/* A place in the window holds the last reply for its key. Whoever has read the key ever since need
 * not hear the same again, and whoever has just begun to is woken for that. */
static void wake_for_news(pg_answer *answer, const pg_vertex *keys, size_t count, pg_cursor in,
                          bool kept) {
    const pg_table *table = &answer->first_hop->table;
    size_t size = answer->type->size;
    for (size_t i = 0; i < count && has_sleepers(answer); i++) {
        const void *value = pg_cursor_take(&in, size);
        size_t place = pg_table_offset(table, keys[i]);
        if (!kept || place >= table->window ||
            memcmp((char *)answer->values + place * size, value, size) != 0) {
            pg_route_wake(answer->first_hop, keys[i], answer->readers);
        }
    }
}

static void receive_values(pg_answer *answer, int rank, bool kept) {
    pg_cursor in = pg_mail_from(rank, answer->channel);
    if (in.left == 0) {
        return;
    }
    const pg_table *table = &answer->first_hop->table;
    const pg_buffer *asked = &answer->first_hop->peers[rank].asked;
    int64_t listed = 0;
    pg_cursor_get(&in, &listed, sizeof listed);
    size_t count = listed == IN_ORDER ? asked->size / sizeof(pg_vertex) : (size_t)listed;
    const pg_vertex *keys = listed == IN_ORDER ? (const pg_vertex *)asked->data
                                               : pg_cursor_take(&in, count * sizeof *keys);
    wake_for_news(answer, keys, count, in, kept);
    size_t size = answer->type->size;
    for (size_t i = 0; i < count; i++) {
        char *value = (char *)answer->values + pg_table_find(table, keys[i]) * size;
        if (size == sizeof(pg_vertex)) {
            pg_cursor_get(&in, value, sizeof(pg_vertex));
        } else {
            pg_value_unpack(answer->type, value, &in, &answer->heap);
        }
    }
}

static void receive_faults(pg_answer *answer, int rank) {
    const pg_table *table = &answer->first_hop->table;
    for (pg_cursor in = pg_mail_from(rank, answer->channel + 1); in.left > 0;) {
        if (answer->faults == NULL) {
            answer->faults = pg_array(table->places, sizeof *answer->faults);
        }
        pg_deferred fault;
        pg_cursor_get(&in, &fault, sizeof fault);
        size_t place = pg_table_find(table, fault.where);
        answer->faults[place] = fault;
        pg_value_default(answer->type, (char *)answer->values + place * answer->type->size);
    }
}

void pg_answer_receive(pg_answer *answer) {
    if (!answer->type->flat) {
        pg_mail_trim();
    }
    bool kept = make_room(answer);
    if (answer->copied != NULL) {
        copy_own(answer, kept && answer->changed.items != NULL);
    }
    if (answer->readers != NULL &&
        (answer->changed.items == NULL || answer->first_hop->movers.items == NULL)) {
        pg_frontier_fill(answer->readers);
    }
    for (pg_slot i = 0; i < answer->changed.count && has_sleepers(answer); i++) {
        pg_route_wake(answer->first_hop, pg.graph.first + answer->changed.items[i],
                      answer->readers);
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        receive_values(answer, rank, kept);
        receive_faults(answer, rank);
    }
    if (answer->readers != NULL) {
        pg_route_wake_end(answer->first_hop, answer->readers);
    }
}

void pg_answer_free(pg_answer *answer) {
    pg_array_free(answer->values);
    pg_array_free(answer->faults);
    pg_arena_free(&answer->heap);
    pg_buffer_free(&answer->chosen);
    pg_buffer_free(&answer->failures);
    answer->values = answer->faults = NULL;
    answer->capacity = 0;
}
