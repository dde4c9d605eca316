/* Ids by vertex, and vertices by id. Contiguous ids take no memory. Other integers lie in an
 * ascending array, with a guide that cuts their range into about as many equal parts as there are
 * ids, so that a search usually has one or two to look at. */
#include "graph/ids.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/radix.h"
#include "io/number.h"

#include <stdlib.h>

static void list_compact(pg_ids *ids, const pg_numbering *numbering) {
    ids->offsets = pg_array((size_t)ids->count, sizeof *ids->offsets);
    pg_bitmap_list(numbering->present, (uint32_t)ids->first, (size_t)ids->count, ids->offsets);
}

static void list_keyed(pg_ids *ids, pg_keys *own) {
    pg_buffer numbers = {0};
    int64_t *room = pg_buffer_extend(&numbers, pg_keys_count(own) * sizeof *room);
    for (size_t i = 0; i < pg_keys_count(own); i++) {
        room[i] = pg_key_integer(pg_keys_at(own, i));
    }
    pg_keys_free(own);
    if (ids->all_known) {
        pg_join_all(&numbers);
    }
    ids->numbers = (int64_t *)numbers.data;
}

static uint64_t part_of(const pg_ids *ids, int64_t id) {
    return ((uint64_t)id - (uint64_t)ids->least) >> ids->guide_shift;
}

/* A directory has all ids, so `first` is 0. */
static void make_guide(pg_ids *ids) {
    ids->least = pg_ids_number(ids, 0);
    int64_t greatest = pg_ids_number(ids, ids->count - 1);
    int excess = pg_bit_width((uint64_t)greatest - (uint64_t)ids->least) -
                 pg_bit_width((uint64_t)ids->count);
    ids->guide_shift = excess > 0 ? excess : 0;
    size_t parts = part_of(ids, greatest) + 1;
    ids->guide = pg_array(parts + 1, sizeof *ids->guide);
    for (pg_vertex vertex = 0; vertex < ids->count; vertex++) {
        ids->guide[part_of(ids, pg_ids_number(ids, vertex)) + 1]++;
    }
    for (size_t part = 0; part < parts; part++) {
        ids->guide[part + 1] += ids->guide[part];
    }
}

void pg_ids_create(pg_graph *graph, pg_numbering *numbering, bool directory) {
    pg_ids *ids = pg_alloc(1, sizeof *ids);
    graph->ids = ids;
    ids->all_known = !graph->named && (directory || numbering->kind == PG_IDS_CONTIGUOUS);
    ids->first = ids->all_known ? 0 : graph->first;
    ids->count = ids->all_known ? graph->vertices : graph->own;
    ids->least = numbering->least;
    if (numbering->kind == PG_IDS_COMPACT) {
        list_compact(ids, numbering);
        pg_bitmap_free(&numbering->present);
    } else if (numbering->kind == PG_IDS_KEYED) {
        ids->names = pg_keys_deliver(&numbering->run, graph->bounds);
        if (!graph->named) {
            list_keyed(ids, &ids->names);
        }
    }
    if (ids->all_known && numbering->kind != PG_IDS_CONTIGUOUS && ids->count > 0) {
        make_guide(ids);
    }
}

void pg_ids_free(pg_ids *ids) {
    if (ids != NULL) {
        pg_keys_free(&ids->names);
        pg_array_free(ids->offsets);
        pg_array_free(ids->numbers);
        pg_array_free(ids->guide);
        free(ids);
    }
}

int64_t pg_graph_id(const pg_graph *graph, pg_vertex vertex) {
    return pg_ids_number(graph->ids, vertex);
}

/* Looks among the ids that this rank knows. */
bool pg_graph_find(const pg_graph *graph, int64_t id, pg_vertex *vertex) {
    const pg_ids *ids = graph->ids;
    pg_vertex low = ids->first;
    pg_vertex high = ids->first + ids->count;
    if (low == high || id < pg_ids_number(ids, low) || id > pg_ids_number(ids, high - 1)) {
        return false;
    }
    if (ids->offsets == NULL && ids->numbers == NULL) {
        *vertex = (pg_vertex)(id - ids->least);
        return true;
    }
    if (ids->guide != NULL) {
        low = ids->guide[part_of(ids, id)];
        high = ids->guide[part_of(ids, id) + 1];
    }
    while (low < high) {
        pg_vertex middle = low + (high - low) / 2;
        if (pg_ids_number(ids, middle) < id) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (pg_ids_number(ids, low) != id) {
        return false;
    }
    *vertex = low;
    return true;
}

pg_key pg_ids_key(const pg_graph *graph, pg_slot own, uint64_t storage[2]) {
    return graph->named ? pg_keys_at(&graph->ids->names, (size_t)own)
                        : pg_integer_key(pg_graph_id(graph, graph->first + own), storage);
}

pg_slot pg_ids_find_own(const pg_graph *graph, pg_key key) {
    if (graph->named) {
        const pg_keys *names = &graph->ids->names;
        size_t count = pg_keys_up_to(names, key);
        bool found = count > 0 && pg_key_compare(pg_keys_at(names, count - 1), key) == 0;
        return found ? (pg_slot)count - 1 : -1;
    }
    pg_vertex vertex = 0;
    bool found = pg_graph_find(graph, pg_key_integer(key), &vertex);
    return found && pg_is_own(graph, vertex - graph->first) ? vertex - graph->first : -1;
}

static void put_number(int64_t id, pg_buffer *out) {
    char *room = pg_buffer_reserve(out, PG_NUMBER_ROOM);
    out->size += (size_t)(pg_put_integer(room, id) - room);
}

void pg_put_key(const pg_graph *graph, pg_key key, pg_buffer *out) {
    if (graph->named) {
        pg_key_put(out, key);
    } else {
        put_number(pg_key_integer(key), out);
    }
}

void pg_graph_label(const pg_graph *graph, pg_slot own, pg_buffer *out) {
    if (graph->named) {
        pg_key_put(out, pg_keys_at(&graph->ids->names, (size_t)own));
    } else {
        put_number(pg_graph_id(graph, graph->first + own), out);
    }
}

uint64_t pg_graph_key(const pg_graph *graph, pg_slot own) {
    return graph->named ? pg_key_hash(pg_keys_at(&graph->ids->names, (size_t)own))
                        : (uint64_t)pg_graph_id(graph, graph->first + own);
}
