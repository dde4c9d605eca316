/* Each owner answers in the order in which it was asked, so answers carry no keys. */
#include "graph/lookup.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/ids.h"

#include <stdlib.h>

pg_lookup pg_lookup_create(const pg_graph *graph) {
    pg_lookup lookup = {.graph = graph, .ranks = pg_alloc((size_t)pg_ranks(), sizeof(int))};
    pg_buffer packed = {0};
    if (graph->own > 0) {
        uint64_t storage[2];
        pg_key_pack(&packed, pg_ids_key(graph, 0, storage));
    }
    pg_join_all(&packed);
    pg_keys_unpack(&lookup.firsts, &packed);
    pg_buffer_free(&packed);
    for (int rank = 0, count = 0; rank < pg_ranks(); rank++) {
        if (graph->bounds[rank] < graph->bounds[rank + 1]) {
            lookup.ranks[count++] = rank;
        }
    }
    return lookup;
}

void pg_lookup_free(pg_lookup *lookup) {
    pg_keys_free(&lookup->firsts);
    free(lookup->ranks);
}

int pg_lookup_owner(const pg_lookup *lookup, pg_key key) {
    size_t count = pg_keys_up_to(&lookup->firsts, key);
    return lookup->ranks[count > 0 ? count - 1 : 0];
}

static void answer(const pg_graph *graph, const pg_buffer *questions, pg_buffer *out) {
    for (pg_cursor cursor = pg_buffer_cursor(questions); cursor.left > 0;) {
        pg_slot slot = pg_ids_find_own(graph, pg_key_unpack(&cursor));
        pg_vertex vertex = slot < 0 ? -1 : graph->first + slot;
        pg_buffer_put(out, &vertex, sizeof vertex);
    }
}

pg_vertex *pg_lookup_find(const pg_lookup *lookup, const pg_keys *keys) {
    const size_t count = pg_keys_count(keys);
    pg_vertex *found = pg_array(count, sizeof *found); /* until the answers come, the owners */
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    for (size_t i = 0; i < count; i++) {
        found[i] = pg_lookup_owner(lookup, pg_keys_at(keys, i));
        pg_key_pack(&out[found[i]], pg_keys_at(keys, i));
    }
    pg_exchange(out, in);
    for (int rank = 0; rank < pg_ranks(); rank++) {
        answer(lookup->graph, &in[rank], &out[rank]);
    }
    pg_exchange(out, in);
    size_t *taken = pg_alloc((size_t)pg_ranks(), sizeof *taken);
    for (size_t i = 0; i < count; i++) {
        int rank = found[i];
        found[i] = ((const pg_vertex *)in[rank].data)[taken[rank]++];
    }
    free(taken);
    pg_rank_buffers_free(out);
    pg_rank_buffers_free(in);
    return found;
}
