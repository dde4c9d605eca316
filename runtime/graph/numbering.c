/* Where the ids' range is small beside a rank's share of the edges, a bitmap numbers them in two
 * passes. Anything else goes through tables of keys and a distributed sort. */
#include "graph/numbering.h"

#include "comm/comm.h"
#include "core/memory.h"

#include <stdlib.h>

typedef struct {
    int64_t least, greatest;
    uint64_t items; /* edges and loose vertices */
    uint64_t keyed;
} Survey;

static Survey survey(const pg_edges *edges, uint64_t declared) {
    Survey mine = {edges->least, edges->greatest,
                   edges->count + pg_edges_span(edges, pg_edges_spans(edges)).count, edges->keyed};
    Survey *all = pg_alloc((size_t)pg_ranks(), sizeof *all);
    pg_gather_all(&mine, sizeof mine, all);
    Survey whole = {INT64_MAX, INT64_MIN, 0, 0};
    if (declared > 0) {
        whole = (Survey){1, (int64_t)declared, declared, 0};
    }
    for (int rank = 0; rank < pg_ranks(); rank++) {
        whole.least = all[rank].least < whole.least ? all[rank].least : whole.least;
        whole.greatest = all[rank].greatest > whole.greatest ? all[rank].greatest : whole.greatest;
        whole.items += all[rank].items;
        whole.keyed |= all[rank].keyed;
    }
    free(all);
    return whole;
}

static pg_numbering number_contiguous(pg_edges *edges, int64_t least, uint64_t count) {
    for (size_t index = 0; index < pg_edges_spans(edges) && least != 0; index++) {
        pg_code_span span = pg_edges_span(edges, index);
        for (size_t i = 0; i < span.count; i++) {
            span.codes[i] -= (uint32_t)least;
        }
    }
    return (pg_numbering){.kind = PG_IDS_CONTIGUOUS, .vertices = (pg_vertex)count, .least = least};
}

static pg_numbering number_compact(pg_edges *edges, int64_t least, uint64_t range,
                                   uint64_t declared) {
    pg_bitmap present = pg_bitmap_create(range);
    for (size_t index = 0; index <= pg_edges_spans(edges); index++) {
        pg_code_span span = pg_edges_span(edges, index);
        pg_bitmap_add_each(present, span.codes, span.count, (uint32_t)least);
    }
    if (declared > 0) {
        pg_bitmap_add_range(present, (uint64_t)(1 - least), (uint64_t)(1 - least) + declared);
    }
    pg_or_each(present.words, present.count);
    uint64_t vertices = pg_bitmap_seal(present);
    if (vertices > PG_MAX_VERTICES) {
        pg_refuse_vertex_count();
    }
    if (vertices == range) {
        pg_bitmap_free(&present);
        return number_contiguous(edges, least, vertices);
    }
    for (size_t index = 0; index < pg_edges_spans(edges); index++) {
        pg_code_span span = pg_edges_span(edges, index);
        pg_bitmap_rank_each(present, span.codes, span.count, (uint32_t)least, 0);
    }
    return (pg_numbering){.kind = PG_IDS_COMPACT,
                          .vertices = (pg_vertex)vertices,
                          .least = least,
                          .present = present};
}

static void add_share_of_declared(pg_edges *edges, uint64_t declared) {
    int64_t end = (int64_t)(declared * (uint64_t)(pg_rank() + 1) / (uint64_t)pg_ranks());
    for (int64_t id = (int64_t)(declared * (uint64_t)pg_rank() / (uint64_t)pg_ranks()) + 1;
         id <= end; id++) {
        pg_edges_add_loose(edges, &id, 1);
    }
}

static pg_numbering number_keyed(pg_edges *edges, uint64_t declared) {
    pg_edges_make_keyed(edges);
    add_share_of_declared(edges, declared);
    pg_buffer_free(&edges->loose);
    pg_keys keys = pg_key_table_finish(&edges->table);
    pg_numbering numbering = {.kind = PG_IDS_KEYED};
    uint32_t *vertex_of = pg_keys_number(&keys, &numbering.run, &numbering.vertices);
    for (size_t index = 0; index < pg_edges_spans(edges); index++) {
        pg_code_span span = pg_edges_span(edges, index);
        for (size_t i = 0; i < span.count; i++) {
            span.codes[i] = vertex_of[span.codes[i]];
        }
    }
    pg_array_free(vertex_of);
    return numbering;
}

pg_numbering pg_number_vertices(pg_edges *edges, uint64_t declared) {
    if (declared > PG_MAX_VERTICES) {
        pg_refuse_vertex_count();
    }
    Survey whole = survey(edges, declared);
    if (whole.items == 0) {
        return number_contiguous(edges, 0, 0);
    }
    uint64_t reach = (uint64_t)whole.greatest - (uint64_t)whole.least;
    if (whole.keyed || reach >= UINT32_MAX) {
        return number_keyed(edges, declared);
    }
    if (reach + 1 == declared) {
        return number_contiguous(edges, 1, declared);
    }
    if (pg_bitmap_suits(reach + 1, whole.items / (uint64_t)pg_ranks())) {
        return number_compact(edges, whole.least, reach + 1, declared);
    }
    return number_keyed(edges, declared);
}
