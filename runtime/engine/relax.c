/* A loop's problems are independent, and are settled one after another. Each begins with a survey
 * of its data, which decides whether reordering is safe and which kernel is the fastest.
 *
 * Reordering is safe if no operation can fail in any order, so that there is no error to reproduce,
 * and it is quick if no edge improves a value, so that the best value that waits is final. */
#include "engine/relax.h"

#include "core/memory.h"
#include "engine/relax_kernels.h"
#include "engine/relax_mail.h"

#include <stdlib.h>

pg_relax_state pg_relax;

static struct {
    bool awaits_copies;
    const pg_survey *survey;
    const pg_relax_kernel *kernel; /* NULL until the survey is in */
} run;

static bool has_mirrors(void) {
    return pg.graph.low < 0 || pg.graph.high > pg.graph.own;
}

static void send_copies(const pg_relax_problem *problem) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_buffer *letter = pg_relax_to(rank, PG_RELAX_COPIES);
        size_t count = pg.graph.export_bounds[rank + 1] - pg.graph.export_bounds[rank];
        for (int i = 0; i < problem->copy_count; i++) {
            const pg_column *column = problem->copies[i];
            size_t size = column->type->size;
            for (size_t at = 0; at < count; at++) {
                pg_buffer_put(letter, (char *)column->data + pg_exports_to(rank)[at] * size, size);
            }
            pg.counters.messages += count;
        }
    }
}

static void make_copies(const pg_relax_problem *problem) {
    pg_relax.copies = pg_alloc((size_t)problem->copy_count, sizeof *pg_relax.copies);
    for (int i = 0; i < problem->copy_count; i++) {
        const pg_column *column = problem->copies[i];
        size_t size = column->type->size;
        pg_relax.copies[i] = has_mirrors()
                                 ? memcpy(pg_by_slot(size), column->data, pg.graph.own * size)
                                 : column->data;
    }
}

static void receive_copies(const pg_relax_problem *problem) {
    const pg_slot *bounds = pg.graph.slot_bounds;
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor letter = pg_relax_from(rank, PG_RELAX_COPIES);
        for (int i = 0; rank != pg.rank && i < problem->copy_count; i++) {
            ptrdiff_t size = (ptrdiff_t)problem->copies[i]->type->size;
            pg_cursor_get(&letter, pg_relax.copies[i] + bounds[rank] * size,
                          (size_t)((bounds[rank + 1] - bounds[rank]) * size));
        }
    }
}

static void begin_problem(const pg_relax_problem *problem) {
    pg_relax.problem = problem;
    run.kernel = NULL;
    run.awaits_copies = problem->copy_count > 0 && pg.ranks > 1;
    make_copies(problem);
    if (run.awaits_copies) {
        send_copies(problem);
    } else {
        pg_survey_post();
    }
}

static void end_problem(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    for (int i = 0; has_mirrors() && i < problem->copy_count; i++) {
        pg_by_slot_free(pg_relax.copies[i], problem->copies[i]->type->size);
    }
    free(pg_relax.copies);
    pg_relax.copies = NULL;
}

void pg_relax_begin(const pg_relax_loop *loop) {
    pg_relax.loop = loop;
    begin_problem(loop->problems);
}

static bool cannot_fail(const pg_relax_problem *problem, const pg_survey *survey) {
    const pg_cost_range *addends = &survey->roles[PG_RELAX_ADDEND];
    const pg_cost_range *factors = &survey->roles[PG_RELAX_FACTOR];
    bool scales = factors->least <= factors->greatest;
    if (survey->failed || addends->has_best || addends->has_worst || factors->has_best ||
        factors->has_worst) {
        return false;
    }
    /* A maximum of numbers that are not negative, which factors of at most 1 cannot raise. */
    if (scales && (factors->least <= 0 || factors->greatest > 1 ||
                   survey->roles[PG_RELAX_LEVEL].greatest > 0)) {
        return false;
    }
    double room = problem->int_sums > 0 ? 0x1p62 : 0x1p1020;
    return problem->int_sums + problem->float_sums == 0 || pg_survey_reach(survey) < room;
}

/* NULL for none. */
static const pg_relax_kernel *choose_kernel(const pg_survey *survey) {
    const pg_relax_problem *problem = pg_relax.problem;
    if (pg.settings.forced_plan != PG_PLAN_NONE || (problem->pulls_weights && pg.graph.skew) ||
        !cannot_fail(problem, survey) || (problem->exact && !pg_survey_is_exact(survey))) {
        return NULL;
    }
    if (survey->roles[PG_RELAX_ADDEND].least < 0) {
        bool telling = pg_relax.loop->bounded && pg_relax.loop->problem_count == 1 &&
                       !survey->roles[PG_RELAX_LEVEL].has_best;
        return telling ? &pg_cycles_kernel : NULL;
    }
    if (survey->any_stopped || survey->any_idle) {
        return &pg_buckets_kernel;
    }
    if (pg_narrow_suits(survey)) {
        return &pg_narrow_kernel;
    }
    bool symmetric = problem->along == PG_NBR || pg.graph.undirected;
    return problem->shape == PG_RELAX_COPY && symmetric ? &pg_union_kernel : &pg_buckets_kernel;
}

static pg_relax_status start_kernel(const pg_relax_kernel *kernel) {
    run.kernel = kernel;
    if (kernel == NULL) {
        return PG_RELAX_DECLINED;
    }
    kernel->start(run.survey);
    return kernel->step(true);
}

static pg_relax_status step_problem(void) {
    pg_relax_status status = PG_RELAX_MORE;
    if (run.awaits_copies) {
        run.awaits_copies = false;
        receive_copies(pg_relax.problem);
        pg_survey_post();
    } else if (run.kernel == NULL) {
        run.survey = pg_survey_receive();
        pg_relax.stopped = run.survey->any_stopped ? pg_relax.loop->stopped->data : NULL;
        status = start_kernel(choose_kernel(run.survey));
    } else {
        status = run.kernel->step(false);
    }
    if (status == PG_RELAX_DECLINED && run.kernel == &pg_narrow_kernel) {
        run.kernel->stop();
        status = start_kernel(&pg_buckets_kernel);
    }
    return status;
}

/* The last iteration of the loop would have improved nothing. */
static void lower_flags(bool *flags) {
    for (pg_slot slot = 0; slot < pg.graph.own; slot++) {
        flags[slot] = pg_relax.stopped != NULL && pg_relax.stopped[slot] && flags[slot];
    }
}

pg_relax_status pg_relax_step(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    pg_relax_status status = step_problem();
    if (status == PG_RELAX_MORE) {
        return status;
    }
    if (run.kernel != NULL) {
        run.kernel->stop();
    }
    end_problem();
    if (status == PG_RELAX_DECLINED) {
        return status;
    }
    if (problem->flag != NULL) {
        lower_flags(problem->flag->data);
    }
    if (problem + 1 == pg_relax.loop->problems + pg_relax.loop->problem_count) {
        return PG_RELAX_DONE;
    }
    begin_problem(problem + 1);
    return PG_RELAX_MORE;
}

/* A vertex that improved has yet to make its offers, as far as its flag can tell. */
static void store_and_raise_flags(const pg_relax_problem *problem) {
    const pg_column *values = problem->columns[0];
    const size_t own = (size_t)pg.graph.own, size = values->type->size;
    char *before = memcpy(pg_array(own, size), values->data, own * size);
    bool *flags = problem->flag->data;
    run.kernel->store();
    for (size_t slot = 0; slot < own; slot++) {
        flags[slot] |= memcmp(before + slot * size, (char *)values->data + slot * size, size) != 0;
    }
    pg_array_free(before);
}

bool pg_relax_store(void) {
    const pg_relax_problem *problem = pg_relax.problem;
    if (run.kernel == NULL) {
        return true; /* the problem has not begun */
    }
    /* A member without a column breaks ties, and would be lost. */
    bool storable = run.kernel->store != NULL && !(problem->gated && problem->column_count > 1);
    for (int i = 0; i < problem->column_count; i++) {
        storable = storable && problem->columns[i] != NULL;
    }
    if (storable && problem->gated) {
        store_and_raise_flags(problem);
    } else if (storable) {
        run.kernel->store();
    }
    return storable;
}
