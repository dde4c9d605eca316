#include "engine/edges.h"

static struct {
    const void *values[PG_DIRECTIONS];
    pg_readers readers[PG_DIRECTIONS];
} views;

void pg_edges_stop(void) {
    memset(&views, 0, sizeof views);
}

/* On an undirected graph one view serves all three lists. */
static pg_direction canonical(pg_direction direction) {
    return pg.graph.undirected ? PG_NBR : direction;
}

static void copy_edges(const pg_adjacency *list, const pg_type *edge, void *values) {
    size_t count = list->start[pg.graph.own];
    for (size_t i = 0; i < count; i++) {
        pg_vertex id = pg.graph.vertex_of[list->slot[i]];
        if (edge->kind == PG_VERTEX) {
            ((pg_vertex *)values)[i] = id;
        } else {
            ((pg_edge *)values)[i] = (pg_edge){id, pg_weight(list, i)};
        }
    }
}

static pg_list slice(const pg_adjacency *list, const void *values, pg_slot own, size_t size) {
    return (pg_list){(const char *)values + list->start[own] * size,
                     list->start[own + 1] - list->start[own]};
}

pg_list pg_edge_list(pg_direction direction, pg_slot own, const pg_type *edge) {
    const pg_adjacency *list = &pg.graph.lists[direction];
    const void **values = &views.values[canonical(direction)];
    if (PG_UNLIKELY(*values == NULL)) {
        void *copy = pg_engine_array(list->start[pg.graph.own], edge->size);
        copy_edges(list, edge, copy);
        *values = copy;
    }
    return slice(list, *values, own, edge->size);
}

void pg_load_edge_lists(pg_direction direction, pg_column *field) {
    const pg_adjacency *list = &pg.graph.lists[direction];
    const pg_type *edge = field->type->parts[0];
    void *values = pg_arena_take(&field->heap, list->start[pg.graph.own] * edge->size);
    copy_edges(list, edge, values);
    for (pg_slot own = 0; own < pg.graph.own; own++) {
        ((pg_list *)field->data)[own] = slice(list, values, own, edge->size);
    }
    field->live = field->heap.reserved;
}

/* The loaded list that already names each own slot's readers, if there is one. */
static const pg_adjacency *loaded_reverse(pg_direction direction) {
    const pg_adjacency *reverse = &pg.graph.lists[pg_reverse(direction)];
    return reverse->slot != NULL && !pg.graph.skew ? reverse : NULL;
}

static void copy_weight(const pg_adjacency *from, size_t edge, pg_adjacency *to, size_t place) {
    if (from->form == PG_WEIGHTS_U8) {
        ((uint8_t *)to->weights)[place] = ((const uint8_t *)from->weights)[edge];
    } else if (from->form != PG_WEIGHTS_ONE) {
        ((double *)to->weights)[place] = pg_weight(from, edge);
    }
}

static void transpose(const pg_adjacency *list, bool mirrors_only, pg_adjacency *built) {
    const pg_graph *graph = &pg.graph;
    size_t slots = (size_t)graph->high - (size_t)graph->low;
    size_t edges = list->start[graph->own];
    /* Counts go two places up, so that filling leaves each start where it belongs. */
    uint32_t *start = (uint32_t *)pg_engine_array(slots + 2, sizeof *start) - graph->low;
    for (size_t edge = 0; edge < edges; edge++) {
        if (!mirrors_only || !pg_is_own(graph, list->slot[edge])) {
            start[list->slot[edge] + (int64_t)2]++;
        }
    }
    for (int64_t slot = graph->low; slot <= graph->high; slot++) {
        start[slot + 1] += start[slot];
    }
    size_t count = start[graph->high + (int64_t)1];
    bool narrow = list->form <= PG_WEIGHTS_U8;
    *built = (pg_adjacency){.start = start,
                            .slot = pg_engine_array(count, sizeof(pg_slot)),
                            .weights = pg_engine_array(count, narrow ? 1 : sizeof(double)),
                            .form = narrow ? list->form : PG_WEIGHTS_F64};
    for (pg_slot own = 0; own < graph->own; own++) {
        for (size_t edge = list->start[own]; edge < list->start[own + 1]; edge++) {
            if (!mirrors_only || !pg_is_own(graph, list->slot[edge])) {
                size_t place = start[list->slot[edge] + 1]++;
                built->slot[place] = own;
                copy_weight(list, edge, built, place);
            }
        }
    }
    pg.counters.edge_visits += edges;
}

const pg_readers *pg_readers_along(pg_direction direction) {
    pg_readers *readers = &views.readers[canonical(direction)];
    if (readers->own_rows == NULL) {
        const pg_adjacency *reverse = loaded_reverse(direction);
        if (reverse == NULL || pg.graph.high - pg.graph.low > pg.graph.own) {
            transpose(&pg.graph.lists[direction], reverse != NULL, &readers->built);
        }
        readers->own_rows = reverse != NULL ? reverse : &readers->built;
    }
    return readers;
}

double pg_readers_cost(pg_direction direction) {
    const pg_graph *graph = &pg.graph;
    double slots = (double)graph->high - graph->low;
    bool has_reverse = loaded_reverse(direction) != NULL;
    if (views.readers[canonical(direction)].own_rows != NULL ||
        (has_reverse && slots == graph->own)) {
        return 0;
    }
    double scattered = has_reverse ? (slots - graph->own) / slots : 1;
    return (2 + 12 * scattered) * graph->lists[direction].start[graph->own] + 2 * slots;
}

double pg_readers_expected(pg_direction direction, pg_slot slot) {
    const pg_readers *readers = &views.readers[canonical(direction)];
    const double slots = (double)pg.graph.high - pg.graph.low;
    const double mean = pg.graph.lists[direction].start[pg.graph.own] / slots;
    const uint32_t *reverse = pg.graph.lists[pg_reverse(direction)].start;
    if (readers->own_rows != NULL) {
        pg_row row = pg_readers_of(readers, slot);
        return row.end - row.begin;
    }
    if (reverse != NULL && pg_is_own(&pg.graph, slot)) {
        return reverse[slot + 1] - reverse[slot];
    }
    return mean;
}
