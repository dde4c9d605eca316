/* What the data allows. Values and operands are noted as costs: numbers of which less is better. */
#ifndef PG_ENGINE_RELAX_SURVEY_H
#define PG_ENGINE_RELAX_SURVEY_H

#include "engine/relax.h"
#include "value/arith.h"

typedef struct {
    double least, greatest; /* of the finite ones; inf and -inf for none */
    bool fractional;
    bool has_best, has_worst; /* -inf and inf */
} pg_cost_range;

/* Over all ranks, once it has been received. */
typedef struct {
    pg_cost_range roles[PG_RELAX_ROLES]; /* levels include the fields' own values */
    double exponents, addends;           /* the sum of log2 over some addends, and their number */
    double edges;                        /* along the first flow */
    bool failed;                         /* an operand did */
    bool any_stopped;
    bool any_idle;    /* a vertex has a value to offer, and waits for its flag */
    pg_slot from, to; /* this rank's values of a scalar are the worst outside this range */
} pg_survey;

void pg_survey_post(void);
const pg_survey *pg_survey_receive(void);

/* No value exceeds this in magnitude, in any order, before the loop would be given up. */
double pg_survey_reach(const pg_survey *seen);
/* Whether all sums within that reach are of whole numbers that a double holds. */
bool pg_survey_is_exact(const pg_survey *seen);
/* The range of costs that may be taken together with little risk of having to take them again. */
double pg_survey_width(const pg_survey *seen);

PG_INLINE double pg_cost_of(pg_kind kind, int sense, const void *value) {
    double number = 0;
    if (kind == PG_BOOL) {
        return *(const bool *)value == (sense > 0) ? 0 : PG_FLOAT_INF;
    }
    if (kind == PG_VERTEX) {
        pg_vertex vertex = *(const pg_vertex *)value;
        number = pg_vertex_finite(vertex) ? vertex : vertex * PG_FLOAT_INF;
    } else {
        number = kind == PG_INT ? pg_int_to_float(*(const pg_int *)value) : *(const double *)value;
    }
    return sense < 0 ? number : -number;
}

/* Runs `call(KIND)` with a scalar's kind as a constant, so that a loop is compiled for each. */
#define PG_FOR_SCALAR(kind, call)                                                                  \
    switch (kind) {                                                                                \
    case PG_BOOL:                                                                                  \
        call(PG_BOOL);                                                                             \
        break;                                                                                     \
    case PG_VERTEX:                                                                                \
        call(PG_VERTEX);                                                                           \
        break;                                                                                     \
    case PG_INT:                                                                                   \
        call(PG_INT);                                                                              \
        break;                                                                                     \
    default:                                                                                       \
        call(PG_FLOAT);                                                                            \
    }

#endif
