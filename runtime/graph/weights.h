/* Arrays of weights in each pg_weight_form. */
#ifndef PG_GRAPH_WEIGHTS_H
#define PG_GRAPH_WEIGHTS_H

#include "graph/graph.h"

PG_INLINE size_t pg_weight_size(pg_weight_form form) {
    switch (form) {
    case PG_WEIGHTS_U8:
        return sizeof(uint8_t);
    case PG_WEIGHTS_F32:
        return sizeof(float);
    case PG_WEIGHTS_F64:
        return sizeof(double);
    default:
        return 0;
    }
}

PG_INLINE double pg_weight_at(void *weights, pg_weight_form form, size_t index) {
    return pg_weight(&(pg_adjacency){.weights = weights, .form = form}, index);
}

/* The form must hold the weight. A zero loses its sign. */
PG_INLINE void pg_weight_set(void *weights, pg_weight_form form, size_t index, double weight) {
    if (form == PG_WEIGHTS_U8) {
        ((uint8_t *)weights)[index] = (uint8_t)weight;
    } else if (form == PG_WEIGHTS_F32) {
        ((float *)weights)[index] = (float)weight + 0.0F;
    } else if (form == PG_WEIGHTS_F64) {
        ((double *)weights)[index] = weight + 0.0;
    }
}

/* Runs `call(FORM)` with the form as a constant, so that an inlined loop is compiled for each. */
#define PG_FOR_FORM(form, call)                                                                    \
    switch (form) {                                                                                \
    case PG_WEIGHTS_ONE:                                                                           \
        call(PG_WEIGHTS_ONE);                                                                      \
        break;                                                                                     \
    case PG_WEIGHTS_U8:                                                                            \
        call(PG_WEIGHTS_U8);                                                                       \
        break;                                                                                     \
    case PG_WEIGHTS_F32:                                                                           \
        call(PG_WEIGHTS_F32);                                                                      \
        break;                                                                                     \
    default:                                                                                       \
        call(PG_WEIGHTS_F64);                                                                      \
    }

/* The narrowest form, from `form` up, that holds all the weights. */
pg_weight_form pg_weights_form(const double *weights, size_t count, pg_weight_form form);
/* Stores weights from index `at` on. NULL stands for ones. */
void pg_weights_store(void *into, pg_weight_form form, size_t at, const double *weights,
                      size_t count);
/* A pg_array with room for `count` weights, or NULL where the form takes none. */
void *pg_weights_create(pg_weight_form form, size_t count);

#endif
