/* One rank's share of a loaded graph.
 *
 * A rank owns a contiguous range of vertices, and mirrors the other ranks' vertices that its edges
 * name. Both have a slot. Own vertices take slots 0 to own - 1; mirrors of lower vertices take the
 * negative slots and those of higher vertices the slots from `own` up, so slots order as vertices
 * do and each rank's mirrors lie together. */
#ifndef PG_GRAPH_GRAPH_H
#define PG_GRAPH_GRAPH_H

#include "value/value.h"

typedef int32_t pg_slot;

typedef enum { PG_NBR, PG_IN, PG_OUT, PG_DIRECTIONS } pg_direction;

/* Weights are stored in the narrowest form that loses nothing; every rank picks the same. */
typedef enum { PG_WEIGHTS_ONE, PG_WEIGHTS_U8, PG_WEIGHTS_F32, PG_WEIGHTS_F64 } pg_weight_form;

/* So many entries past the last edge may be read, and hold slot 0. */
enum { PG_SLOT_SLACK = 164 };

/* Own vertex u has the edges start[u] to start[u + 1] - 1, ascending by slot, then by weight. */
typedef struct {
    uint32_t *start;
    pg_slot *slot; /* NULL where only degrees were asked for */
    void *weights;
    pg_weight_form form;
    bool scattered; /* many edges lead so far that a walk through them misses the cache */
} pg_adjacency;

typedef enum { PG_NEED_NOTHING, PG_NEED_DEGREES, PG_NEED_EDGES } pg_need;

/* What a program reads, so that nothing else is built. */
typedef struct {
    pg_need lists[PG_DIRECTIONS];
    bool weights;
    bool directory; /* converts between integers and vertices that it does not own */
} pg_graph_needs;

typedef struct pg_ids pg_ids;

typedef struct {
    pg_vertex vertices; /* in the whole graph */
    uint64_t edges;     /* in the whole graph, after merging; an undirected edge counts once */
    bool undirected;    /* the three lists are the same arrays */
    bool skew;          /* an edge's weight may differ from that of its mirror image in Nbr */
    bool named;         /* ids are names, not integers */
    double least_weight, greatest_weight; /* in the whole graph; 1 where there are none */

    pg_vertex *bounds; /* rank r owns bounds[r] to bounds[r + 1] - 1 */
    pg_vertex first;   /* the vertex in slot 0 */
    pg_slot own;

    pg_slot low, high;     /* slots are low to high - 1, and low <= 0 <= own <= high */
    pg_vertex *vertex_of;  /* by slot, so it points -low entries into its array */
    pg_slot *slot_bounds;  /* rank r's vertices have slots slot_bounds[r] to [r + 1] - 1 */
    size_t *export_bounds; /* rank r's part of `exports`, likewise; empty for this rank */
    pg_slot *exports;      /* the own slots that each rank mirrors, ascending, so in its order */

    pg_adjacency lists[PG_DIRECTIONS];
    pg_ids *ids;
} pg_graph;

PG_INLINE bool pg_is_own(const pg_graph *graph, pg_slot slot) {
    return (uint32_t)slot < (uint32_t)graph->own;
}

PG_INLINE void *pg_column_at(const pg_column *column, pg_slot own) {
    return (char *)column->data + (size_t)own * column->type->size;
}

/* The rank that owns a finite vertex. */
PG_INLINE int pg_owner(const pg_graph *graph, int ranks, pg_vertex vertex) {
    int rank = 0;
    while (ranks > 1) {
        int half = ranks / 2;
        rank += graph->bounds[rank + half] <= vertex ? half : 0;
        ranks -= half;
    }
    return rank;
}

PG_INLINE double pg_weight(const pg_adjacency *list, size_t edge) {
    switch (list->form) {
    case PG_WEIGHTS_U8:
        return ((const uint8_t *)list->weights)[edge];
    case PG_WEIGHTS_F32:
        return ((const float *)list->weights)[edge];
    case PG_WEIGHTS_F64:
        return ((const double *)list->weights)[edge];
    default:
        return 1;
    }
}

/* The integer id of a finite vertex: an own one, or with needs.directory any. Not for names. */
int64_t pg_graph_id(const pg_graph *graph, pg_vertex vertex);
/* Finds the vertex with an integer id. Requires needs.directory. */
bool pg_graph_find(const pg_graph *graph, int64_t id, pg_vertex *vertex);
/* Appends an own vertex's id as the input wrote it. */
void pg_graph_label(const pg_graph *graph, pg_slot own, pg_buffer *out);
/* An own vertex's integer id, or a fixed hash of its name: what random() knows it by. */
uint64_t pg_graph_key(const pg_graph *graph, pg_slot own);

#endif
