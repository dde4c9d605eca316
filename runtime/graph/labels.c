/* Each remote vertex that is noted gets a ticket: its owner, and its place among the questions for
 * that owner. Recent questions are remembered, so the label of a large component is asked once. */
#include "graph/labels.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/ids.h"

#include <stdlib.h>

enum { REMEMBERED = 4096 };

typedef struct {
    size_t place;
    int rank;
} Ticket;

struct pg_labels {
    const pg_graph *graph;
    pg_buffer *out, *in;
    pg_keys *answers; /* for each rank */
    pg_buffer tickets;
    pg_cursor unused; /* the tickets of the last fetch that are yet to be printed */
    struct {
        pg_vertex successor; /* the vertex and one, so that 0 is none */
        Ticket ticket;
    } recent[REMEMBERED];
};

pg_labels *pg_labels_create(const pg_graph *graph) {
    pg_labels *labels = pg_alloc(1, sizeof *labels);
    labels->graph = graph;
    labels->out = pg_rank_buffers();
    labels->in = pg_rank_buffers();
    labels->answers = pg_alloc((size_t)pg_ranks(), sizeof *labels->answers);
    return labels;
}

void pg_labels_free(pg_labels *labels) {
    for (int rank = 0; rank < pg_ranks(); rank++) {
        pg_keys_free(&labels->answers[rank]);
    }
    free(labels->answers);
    pg_rank_buffers_free(labels->out);
    pg_rank_buffers_free(labels->in);
    pg_buffer_free(&labels->tickets);
    free(labels);
}

bool pg_type_holds_vertex(const pg_type *type) {
    bool holds = type->kind == PG_VERTEX;
    for (int i = 0; i < type->count && !holds; i++) {
        holds = pg_type_holds_vertex(type->parts[i]);
    }
    return holds;
}

bool pg_labels_needed(const pg_graph *graph, const pg_type *type) {
    return pg_ranks() > 1 && !graph->ids->all_known && pg_type_holds_vertex(type);
}

PG_INLINE void note_vertex(pg_labels *labels, pg_vertex vertex) {
    const pg_graph *graph = labels->graph;
    if (vertex == PG_VERTEX_INF || vertex == PG_VERTEX_NEG_INF ||
        pg_is_own(graph, vertex - graph->first)) {
        return;
    }
    const int line = vertex % REMEMBERED;
    if (labels->recent[line].successor != vertex + 1) {
        int rank = pg_owner(graph, pg_ranks(), vertex);
        labels->recent[line].successor = vertex + 1;
        labels->recent[line].ticket = (Ticket){labels->out[rank].size / sizeof vertex, rank};
        pg_buffer_put(&labels->out[rank], &vertex, sizeof vertex);
    }
    pg_buffer_put(&labels->tickets, &labels->recent[line].ticket, sizeof(Ticket));
}

void pg_labels_note(pg_labels *labels, const pg_type *type, const void *values, size_t count) {
    if (type->kind == PG_VERTEX) {
        for (size_t i = 0; i < count; i++) {
            note_vertex(labels, ((const pg_vertex *)values)[i]);
        }
        return;
    }
    for (size_t i = 0; i < count && type->parts != NULL; i++) {
        const void *value = (const char *)values + i * type->size;
        if (type->kind == PG_LIST) {
            const pg_list *list = value;
            pg_labels_note(labels, type->parts[0], list->items, (size_t)list->size);
        }
        for (int part = 0; type->kind == PG_TUPLE && part < type->count; part++) {
            pg_labels_note(labels, type->parts[part], (const char *)value + type->offsets[part], 1);
        }
    }
}

static void answer(const pg_graph *graph, const pg_buffer *questions, pg_buffer *out) {
    const pg_vertex *vertices = (const pg_vertex *)questions->data;
    for (size_t i = 0; i < questions->size / sizeof *vertices; i++) {
        uint64_t storage[2];
        pg_key_pack(out, pg_ids_key(graph, vertices[i] - graph->first, storage));
    }
}

void pg_labels_fetch(pg_labels *labels) {
    pg_exchange(labels->out, labels->in);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        answer(labels->graph, &labels->in[rank], &labels->out[rank]);
    }
    pg_exchange(labels->out, labels->in);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        pg_keys_clear(&labels->answers[rank]);
        pg_keys_unpack(&labels->answers[rank], &labels->in[rank]);
    }
    labels->unused = pg_buffer_cursor(&labels->tickets);
    labels->tickets.size = 0;
    memset(labels->recent, 0, sizeof labels->recent);
}

PG_INLINE bool is_known(const pg_graph *graph, pg_vertex vertex) {
    return graph->ids->all_known || pg_is_own(graph, vertex - graph->first);
}

PG_INLINE pg_key next_answer(pg_labels *labels) {
    const Ticket *ticket = pg_cursor_take(&labels->unused, sizeof *ticket);
    return pg_keys_at(&labels->answers[ticket->rank], ticket->place);
}

int64_t pg_labels_number(pg_labels *labels, pg_vertex vertex) {
    return is_known(labels->graph, vertex) ? pg_ids_number(labels->graph->ids, vertex)
                                           : pg_key_integer(next_answer(labels));
}

void pg_labels_put(void *context, pg_vertex vertex, pg_buffer *out) {
    pg_labels *labels = context;
    const pg_graph *graph = labels->graph;
    uint64_t storage[2];
    pg_key key = !graph->named ? pg_integer_key(pg_labels_number(labels, vertex), storage)
                 : is_known(graph, vertex) ? pg_ids_key(graph, vertex - graph->first, storage)
                                           : next_answer(labels);
    pg_put_key(graph, key, out);
}
