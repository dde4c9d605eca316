/* Reordered loops. Vertices offer values along their edges and keep the best that they are offered;
 * the compiler has proved that the order does not matter, so each rank works through its own share,
 * best values first, between exchanges. One loop runs at a time, and owns all that it allocates.
 *
 * Generated code describes a loop in these tables, and fills in the two templates at the end. */
#ifndef PG_ENGINE_RELAX_H
#define PG_ENGINE_RELAX_H

#include "engine/engine.h"

typedef enum {
    PG_RELAX_MORE,    /* exchange, and step again */
    PG_RELAX_DONE,    /* the fields hold the fixed point */
    PG_RELAX_DECLINED /* run the loop in lock step, from the fields as they are */
} pg_relax_status;

typedef enum {
    PG_RELAX_ANY,
    PG_RELAX_COPY, /* one unguarded flow of a scalar, unchanged */
    PG_RELAX_SUM,  /* one unguarded flow that keeps the least, and adds e.w or a constant */
} pg_relax_shape;

/* What a fixed operand does to the changing values. A level is a value that they may be given. */
typedef enum { PG_RELAX_ADDEND, PG_RELAX_FACTOR, PG_RELAX_LEVEL, PG_RELAX_ROLES } pg_relax_role;

/* Fields that settle together. */
typedef struct {
    int sense; /* -1 keeps the least value, 1 the greatest */
    pg_relax_shape shape;
    const pg_type *type;
    int column_count; /* one holds the value; more hold a member each, and NULL starts at 0 */
    pg_column *const *columns;
    pg_column *flag; /* ends false at every running vertex; may be NULL */
    bool gated;      /* a vertex whose flag is false offers nothing until it improves */

    pg_direction along;       /* the sender's list, of the first flow */
    bool pulls_weights;       /* takes the weight of an edge for that of its mirror image */
    bool absorbs;             /* the worst value has nothing to offer */
    bool exact;               /* float sums must not be rounded */
    int int_sums, float_sums; /* at least how many additions one iteration can apply to a value */

    int copy_count; /* fixed fields that are read at mirrors, through pg_relax.copies */
    pg_column *const *copies;
    void (*survey)(void); /* shows each operand to pg_relax_note; may be NULL */
    bool (*better)(const void *a, const void *b);
    void (*expand)(const pg_slot *senders, int count); /* pg_relax_expand for each flow */
} pg_relax_problem;

typedef struct {
    int line, channel;
    bool bounded;       /* a cycle that improves its values for ever is an error */
    pg_column *stopped; /* may be NULL */
    int problem_count;
    const pg_relax_problem *problems;
} pg_relax_loop;

/* Both are collective. An exchange follows the first, and each PG_RELAX_MORE of the second. */
void pg_relax_begin(const pg_relax_loop *loop);
pg_relax_status pg_relax_step(void);
/* After PG_RELAX_MORE: stores the progress so far in the fields, so that any way of running the
 * loop would go on from there to the same result. False, on all ranks, where that cannot be done.
 */
bool pg_relax_store(void);

typedef struct {
    const pg_relax_loop *loop;
    const pg_relax_problem *problem;
    const bool *stopped; /* by own slot; NULL where no vertex has stopped */
    char **copies;       /* each by slot */
    char *values;        /* by slot; a mirror holds the best that this rank has offered it */
    pg_buffer improved;  /* slots, from the last call of `expand` */
} pg_relax_state;

extern pg_relax_state pg_relax;

void pg_relax_note(pg_relax_role role, double operand);

/* Evaluates the operands of an own vertex and one of its edges. */
typedef void pg_relax_measure(pg_slot self, pg_slot other, double weight);

/* For operands that are constants or the weight itself: the extremes and a sample say all. */
void pg_relax_survey_weights(pg_direction direction, pg_relax_measure *measure);

PG_INLINE void pg_relax_survey_vertices(pg_relax_measure *measure) {
    for (pg_slot self = 0; self < pg.graph.own; self++) {
        measure(self, self, 1);
    }
}

PG_INLINE void pg_relax_survey_edges(pg_direction direction, pg_relax_measure *measure) {
    const pg_adjacency list = pg.graph.lists[direction];
    for (pg_slot self = 0; self < pg.graph.own; self++) {
        for (size_t edge = list.start[self]; edge < list.start[self + 1]; edge++) {
            measure(self, list.slot[edge], pg_weight(&list, edge));
        }
    }
    pg.counters.edge_visits += list.start[pg.graph.own];
}

/* Heads a function that fills in a template. */
#define PG_RELAX_INSTANCE static __attribute__((flatten))

/* All members are constants where the template is used, so the calls are inlined. */
typedef struct {
    pg_direction along;
    bool pushed; /* by a remote write, which a stopped vertex does not make */
    size_t size; /* of a value */
    /* Sets `offered`, unless a guard fails. */
    bool (*offer)(pg_slot from, pg_slot to, double weight, const void *held, void *offered);
    bool (*better)(const void *a, const void *b);
} pg_relax_flow;

enum { PG_RELAX_LOOKAHEAD = 4 };

/* Makes the senders' offers along one flow. `held` and `offered` are room for a value each. */
PG_INLINE void pg_relax_expand(const pg_relax_flow flow, const pg_slot *senders, int count,
                               void *held, void *offered) {
    const pg_adjacency list = pg.graph.lists[flow.along];
    const bool *stopped = pg_relax.stopped;
    char *values = pg_relax.values;
    const ptrdiff_t size = (ptrdiff_t)flow.size;
    for (int i = 0; i < count; i++) {
        pg_slot from = senders[i];
        if (i + PG_RELAX_LOOKAHEAD < count) {
            /* A short row is followed by another row, or by the array's slack. */
            const pg_slot *soon = list.slot + list.start[senders[i + PG_RELAX_LOOKAHEAD]];
            for (int lane = 0; lane < 4; lane++) {
                __builtin_prefetch(values + soon[lane] * size);
            }
        }
        if (flow.pushed && stopped != NULL && stopped[from]) {
            continue;
        }
        memcpy(held, values + from * size, flow.size);
        const size_t begin = list.start[from], end = list.start[from + 1];
        for (size_t edge = begin; edge < end; edge++) {
            pg_slot to = list.slot[edge];
            if (flow.offer(from, to, pg_weight(&list, edge), held, offered) &&
                flow.better(offered, values + to * size) &&
                !(stopped != NULL && pg_is_own(&pg.graph, to) && stopped[to])) {
                memcpy(values + to * size, offered, flow.size);
                pg_buffer_put(&pg_relax.improved, &to, sizeof to);
            }
        }
        pg.counters.edge_visits += end - begin;
    }
}

#endif
