/* Each rank looks at its own values and operands, and sends what it saw to all. */
#include "engine/relax_survey.h"

#include "engine/relax_mail.h"

#include <math.h>

enum { SAMPLES = 512 };

static const double WHOLE_DOUBLES = 0x1p53;

static pg_survey survey;

PG_INLINE void widen(pg_cost_range *range, double cost) {
    if (!pg_float_finite(cost)) {
        *(cost < 0 ? &range->has_best : &range->has_worst) = true;
        return;
    }
    range->least = cost < range->least ? cost : range->least;
    range->greatest = cost > range->greatest ? cost : range->greatest;
    range->fractional |= fabs(cost) < WHOLE_DOUBLES && cost != (double)(int64_t)cost;
}

void pg_relax_note(pg_relax_role role, double operand) {
    bool reversed = role != PG_RELAX_FACTOR && pg_relax.problem->sense > 0;
    widen(&survey.roles[role], reversed ? -operand : operand);
    if (role == PG_RELAX_ADDEND && operand != 0 && pg_float_finite(operand)) {
        survey.exponents += ilogb(operand);
        survey.addends++;
    }
}

void pg_relax_survey_weights(pg_direction direction, pg_relax_measure *measure) {
    const pg_adjacency *list = &pg.graph.lists[direction];
    size_t edges = list->start[pg.graph.own];
    measure(PG_NO_VERTEX, PG_NO_VERTEX, pg.graph.least_weight);
    measure(PG_NO_VERTEX, PG_NO_VERTEX, pg.graph.greatest_weight);
    size_t stride = (edges / SAMPLES) | 1;
    for (size_t edge = 0; edge < edges; edge += stride) {
        measure(PG_NO_VERTEX, PG_NO_VERTEX, pg_weight(list, edge));
    }
    /* One fraction among the rest would count. */
    for (size_t edge = 0; list->form > PG_WEIGHTS_U8 && edge < edges; edge++) {
        double weight = pg_weight(list, edge);
        if (fabs(weight) < WHOLE_DOUBLES && weight != (double)(int64_t)weight) {
            measure(PG_NO_VERTEX, PG_NO_VERTEX, weight);
            break;
        }
    }
}

/* Before a search nearly every value is the worst, so that case is made cheap. */
PG_INLINE void survey_scalars(pg_kind kind, const char *values, size_t stride) {
    const int sense = pg_relax.problem->sense;
    const pg_slot own = pg.graph.own;
    const pg_int worst_int = sense < 0 ? PG_INT_INF : PG_INT_NEG_INF;
    pg_slot from = own, to = 0;
    for (pg_slot slot = 0; slot < own; slot++) {
        const void *value = values + (size_t)slot * stride;
        if (kind == PG_INT ? *(const pg_int *)value != worst_int
                           : pg_cost_of(kind, sense, value) < PG_FLOAT_INF) {
            widen(&survey.roles[PG_RELAX_LEVEL], pg_cost_of(kind, sense, value));
            from = slot < from ? slot : from;
            to = slot + 1;
        }
    }
    survey.from = from;
    survey.to = to;
}

static void survey_values(const pg_type *type, const char *values, size_t stride) {
    if (type->kind == PG_TUPLE) {
        for (int i = 0; i < type->count; i++) {
            survey_values(type->parts[i], values + type->offsets[i], stride);
        }
        return;
    }
#define SURVEY(KIND) survey_scalars(KIND, values, stride)
    PG_FOR_SCALAR(type->kind, SURVEY)
#undef SURVEY
}

static bool any_idle(const pg_relax_problem *problem) {
    const bool *flags = problem->flag->data;
    const char *values = problem->columns[0]->data;
    const pg_type *type = problem->type;
    for (pg_slot slot = 0; slot < pg.graph.own; slot++) {
        if (!flags[slot] &&
            pg_cost_of(type->kind, problem->sense, values + slot * type->size) < PG_FLOAT_INF) {
            return true;
        }
    }
    return false;
}

static void clear_ranges(void) {
    for (int role = 0; role < PG_RELAX_ROLES; role++) {
        survey.roles[role] = (pg_cost_range){.least = PG_FLOAT_INF, .greatest = -PG_FLOAT_INF};
    }
}

void pg_survey_post(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    const pg_column *stopped = pg_relax.loop->stopped;
    memset(&survey, 0, sizeof survey);
    clear_ranges();
    if (problem->survey != NULL) {
        problem->survey();
        survey.failed = pg_fault_take().kind != PG_FAULT_NONE;
    }
    survey.any_idle = problem->gated && problem->shape != PG_RELAX_ANY && any_idle(problem);
    bool only_copies = problem->shape == PG_RELAX_COPY && problem->type->kind != PG_BOOL &&
                       problem->survey == NULL;
    for (int i = 0; !only_copies && i < problem->column_count; i++) {
        const pg_column *column = problem->columns[i];
        if (column != NULL) {
            survey_values(column->type, column->data, column->type->size);
        }
    }
    survey.edges = pg.graph.lists[problem->along].start[pg.graph.own];
    survey.any_stopped = stopped != NULL && memchr(stopped->data, 1, (size_t)pg.graph.own) != NULL;
    pg_relax_tell_all(PG_RELAX_SURVEYS, &survey, sizeof survey);
}

static void merge(const pg_survey *theirs) {
    for (int role = 0; role < PG_RELAX_ROLES; role++) {
        pg_cost_range *range = &survey.roles[role];
        const pg_cost_range *more = &theirs->roles[role];
        range->least = fmin(range->least, more->least);
        range->greatest = fmax(range->greatest, more->greatest);
        range->fractional |= more->fractional;
        range->has_best |= more->has_best;
        range->has_worst |= more->has_worst;
    }
    survey.exponents += theirs->exponents;
    survey.addends += theirs->addends;
    survey.edges += theirs->edges;
    survey.failed |= theirs->failed;
    survey.any_stopped |= theirs->any_stopped;
    survey.any_idle |= theirs->any_idle;
}

const pg_survey *pg_survey_receive(void) {
    survey = (pg_survey){.from = survey.from, .to = survey.to};
    clear_ranges();
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor letter = pg_relax_from(rank, PG_RELAX_SURVEYS);
        merge(pg_cursor_take(&letter, sizeof survey));
    }
    return &survey;
}

static double magnitude(const pg_cost_range *range) {
    return fmax(0, fmax(-range->least, range->greatest));
}

double pg_survey_reach(const pg_survey *seen) {
    double sums = (double)pg_relax.problem->int_sums + pg_relax.problem->float_sums;
    double edges = (double)pg_settling_limit(pg.graph.vertices) + 2;
    return magnitude(&seen->roles[PG_RELAX_LEVEL]) +
           magnitude(&seen->roles[PG_RELAX_ADDEND]) * sums * edges;
}

bool pg_survey_is_exact(const pg_survey *seen) {
    return !seen->roles[PG_RELAX_LEVEL].fractional && !seen->roles[PG_RELAX_ADDEND].fractional &&
           pg_survey_reach(seen) < WHOLE_DOUBLES;
}

/* A typical addend over the mean degree, as in delta-stepping. The geometric mean is typical even
 * where a few addends are huge. */
double pg_survey_width(const pg_survey *seen) {
    double degree = fmax(1, seen->edges / fmax(1, pg.graph.vertices));
    return seen->addends > 0 ? exp2(seen->exponents / seen->addends + 1) / degree : 0;
}
