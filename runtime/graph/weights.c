/* Choosing a form for weights, and storing them in it. */
#include "graph/weights.h"

#include "core/memory.h"
#include "graph/tuned.h"

#include <float.h>
#include <math.h>

/* Without a branch or a conversion that might overflow, so that a loop over it is vectorized.
 * Adding 2^52 rounds to a whole number. */
PG_INLINE bool form_holds(pg_weight_form form, double weight) {
    switch (form) {
    case PG_WEIGHTS_ONE:
        return weight == 1;
    case PG_WEIGHTS_U8:
        return (weight >= 0) & (weight <= UINT8_MAX) & (weight + 0x1p52 - 0x1p52 == weight);
    case PG_WEIGHTS_F32:
        return fabs(weight) <= FLT_MAX ? (float)weight == weight : isinf(weight);
    default:
        return true;
    }
}

PG_INLINE size_t count_held(const double *weights, size_t count, pg_weight_form form) {
    size_t held = 0;
    for (size_t i = 0; i < count; i++) {
        held += form_holds(form, weights[i]);
    }
    return held;
}

PG_INLINE void widen_to_hold(const double *weights, size_t count, pg_weight_form *form) {
    for (size_t held = 0;; ++*form) {
#define COUNT_HELD(FORM) held = count_held(weights, count, FORM)
        PG_FOR_FORM(*form, COUNT_HELD)
        if (held == count) {
            return;
        }
    }
}

PG_TUNED(widen_tuned, widen_to_hold, (const double *weights, size_t count, pg_weight_form *form),
         (weights, count, form))

pg_weight_form pg_weights_form(const double *weights, size_t count, pg_weight_form form) {
    widen_tuned(weights, count, &form);
    return form;
}

PG_INLINE void store(void *into, pg_weight_form form, size_t at, const double *weights,
                     size_t count) {
    for (size_t i = 0; weights == NULL && i < count; i++) {
        pg_weight_set(into, form, at + i, 1);
    }
    for (size_t i = 0; weights != NULL && i < count; i++) {
        pg_weight_set(into, form, at + i, weights[i]);
    }
}

void pg_weights_store(void *into, pg_weight_form form, size_t at, const double *weights,
                      size_t count) {
#define STORE(FORM) store(into, FORM, at, weights, count)
    PG_FOR_FORM(form, STORE)
}

void *pg_weights_create(pg_weight_form form, size_t count) {
    return form == PG_WEIGHTS_ONE ? NULL : pg_array(count, pg_weight_size(form));
}
