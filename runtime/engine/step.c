#include "engine/step.h"

/* Costs, with one edge of a plain pass over all lists as 1. */
static const double RUN_VERTEX = 4;    /* in such a pass */
static const double SKIP_VERTEX = 0.5; /* a stopped one, in such a pass */
static const double WAKE_VERTEX = 12;  /* on a work list */
static const double PULL_EDGE = 1.5;   /* for a vertex on a work list */
static const double MARK_READER = 2;   /* waking along an edge */
static const double SEARCH_EDGE = 0.8; /* looking for readers without an index */
static const double UPDATE_READER = 4; /* evaluating both terms, and updating a cell */

typedef struct {
    double edges;   /* that a plain pass visits */
    double changed; /* edges from the slots that changed */
    double folded;  /* those of them that memos could absorb */
    double indexing;
    pg_plan best; /* the cleverest plan that some memo can use */
    bool listed;
} Survey;

static bool starts_memo(const pg_step *step, int i) {
    const pg_memo *memo = step->uses[i].memo;
    return memo != NULL && (i == 0 || step->uses[i - 1].memo != memo);
}

static bool can_update(const pg_memo *memo, pg_plan plan) {
    return memo != NULL && plan >= memo->plan && (!memo->drifts || pg.settings.tolerance > 0);
}

/* Asking for a tolerance says that a loop runs until it is quiet, so it is best prepared for that.
 */
static bool will_go_quiet(void) {
    return pg.settings.tolerance > 0 && pg.settings.forced_plan != PG_PLAN_BULK;
}

static bool matters(const pg_step *step, const pg_use *use) {
    return use->memo != NULL || step->inactivates;
}

/* From a sample of the changes. */
static double edges_from_changes(const pg_use *use) {
    const pg_changes *changes = &use->mirror->changes;
    size_t stride = changes->count / 256 + 1;
    double sampled = 0;
    for (size_t i = 0; i < changes->count; i += stride) {
        sampled += pg_readers_expected(use->direction, changes->slots[i]);
    }
    return sampled * (double)stride;
}

static Survey survey(const pg_step *step) {
    Survey found = {.best = PG_PLAN_DEPENDENCY, .listed = true};
    for (int i = 0; i < step->use_count && found.listed; i++) {
        const pg_use *use = &step->uses[i];
        if (!matters(step, use)) {
            continue;
        }
        found.listed = pg_mirror_listed(use->mirror);
        double edges = pg.graph.lists[use->direction].start[pg.graph.own];
        double changed = found.listed ? edges_from_changes(use) : 0;
        double indexing = changed > 0 ? pg_readers_cost(use->direction) : 0;
        found.edges += edges;
        found.changed += changed;
        found.indexing = indexing > found.indexing ? indexing : found.indexing;
        if (can_update(use->memo, PG_PLAN_DELTA)) {
            found.folded += changed;
            found.best = use->memo->plan > found.best ? use->memo->plan : found.best;
        }
    }
    return found;
}

/* What it costs to run the vertices at the far ends of some edges again. They lean to those of
 * high degree, and the more there are, the more of them coincide. */
static double rerun_cost(const Survey *found, double edges) {
    double own = pg.graph.own + 1.0;
    double share = 2 * edges / (2 * edges + own);
    return share * (own * WAKE_VERTEX + found->edges * PULL_EDGE);
}

static pg_plan cheapest(pg_step *step, const Survey *found) {
    bool scans = !step->inactivates || !step->active.sparse;
    double stopped = (double)step->stopped;
    double scan = (pg.graph.own - stopped) * RUN_VERTEX + stopped * SKIP_VERTEX;
    /* Conditions and stopped vertices may keep a plain pass away from most of the edges. */
    double visits = step->visits > 0 ? (double)step->visits : found->edges;
    double bulk = (visits < found->edges ? visits : found->edges) + scan;
    double dependency = found->changed * MARK_READER + rerun_cost(found, found->changed);
    double rerun = found->changed - found->folded * (1 - step->forgetful);
    double folding = (found->changed - found->folded) * MARK_READER +
                     found->folded * UPDATE_READER + rerun_cost(found, rerun);
    bool folds = found->best > PG_PLAN_DEPENDENCY && folding <= dependency;
    double saving = bulk - (folds ? folding : dependency) - (scans ? scan : 0);
    step->forgetful *= folds ? 1 : 0.9;
    if (saving < 0 || (saving == 0 && found->changed > 0)) {
        return PG_PLAN_BULK;
    }
    /* The index is built once going without it has cost twice as much: the loop may soon end. */
    if (found->indexing > 0 && !will_go_quiet()) {
        step->forgone += saving;
        if (step->forgone < 2 * found->indexing) {
            step->searches = !scans && dependency + found->edges * SEARCH_EDGE < bulk;
            return step->searches ? PG_PLAN_DEPENDENCY : PG_PLAN_BULK;
        }
    }
    return folds ? found->best : PG_PLAN_DEPENDENCY;
}

static pg_plan choose(pg_step *step) {
    pg_plan forced = pg.settings.forced_plan;
    step->searches = false;
    if (!step->warm || forced == PG_PLAN_BULK) {
        return PG_PLAN_BULK;
    }
    Survey found = survey(step);
    if (!found.listed) {
        return PG_PLAN_BULK;
    }
    if (forced != PG_PLAN_NONE) {
        return forced < found.best ? forced : found.best;
    }
    return cheapest(step, &found);
}

static void wake(pg_step *step, const pg_use *use, pg_slot reader) {
    pg_frontier_add(&step->active, reader);
    if (use->memo != NULL && use->memo->live) {
        use->memo->valid[reader] = false;
    }
}

/* A bit for each slot from the lowest on. Its user leaves it clear. */
static uint64_t *slot_marks(pg_step *step) {
    if (step->seen == NULL) {
        size_t slots = (size_t)pg.graph.high - (size_t)pg.graph.low;
        step->seen = pg_engine_array(slots / 64 + 1, sizeof *step->seen);
    }
    return step->seen;
}

/* Goes through the edges in one run, and looks for a list's bounds only on meeting a change. */
static void search_for_readers(pg_step *step, const pg_use *use) {
    const pg_changes *changes = &use->mirror->changes;
    const pg_adjacency list = pg.graph.lists[use->direction];
    const pg_slot low = pg.graph.low;
    const size_t edges = list.start[pg.graph.own];
    uint64_t *marks = slot_marks(step);
    for (size_t i = 0; i < changes->count; i++) {
        pg_slot bit = changes->slots[i] - low;
        marks[bit >> 6] |= (uint64_t)1 << (bit & 63);
    }
    pg_slot reader = 0;
    for (size_t edge = 0; edge < edges; edge++) {
        pg_slot bit = list.slot[edge] - low;
        if (PG_UNLIKELY((marks[bit >> 6] >> (bit & 63) & 1) != 0)) {
            while (list.start[reader + 1] <= edge) {
                reader++;
            }
            wake(step, use, reader);
        }
    }
    for (size_t i = 0; i < changes->count; i++) {
        marks[(changes->slots[i] - low) >> 6] = 0;
    }
    pg.counters.edge_visits += edges;
}

static void wake_readers(pg_step *step, const pg_use *use) {
    const pg_changes *changes = &use->mirror->changes;
    if (changes->count == 0 || (use->memo == NULL && !step->active.sparse)) {
        return;
    }
    if (step->searches && pg_readers_cost(use->direction) > 0) {
        search_for_readers(step, use);
        return;
    }
    const pg_readers *readers = pg_readers_along(use->direction);
    for (size_t i = 0; i < changes->count; i++) {
        pg_row row = pg_readers_of(readers, changes->slots[i]);
        for (size_t edge = row.begin; edge < row.end; edge++) {
            pg_slot reader = row.list->slot[edge];
            if (pg_is_own(&pg.graph, reader)) {
                wake(step, use, reader);
            }
        }
        pg.counters.edge_visits += row.end - row.begin;
    }
}

/* The slots that changed in any of some mirrors, each once. */
static pg_slots merge_logs(pg_step *step, const pg_use *uses, int count) {
    if (count == 1) {
        return (pg_slots){uses->mirror->changes.slots, (pg_slot)uses->mirror->changes.count};
    }
    pg_slot low = pg.graph.low;
    uint64_t *seen = slot_marks(step);
    step->changed.size = 0;
    for (int i = 0; i < count; i++) {
        const pg_changes *changes = &uses[i].mirror->changes;
        for (size_t at = 0; at < changes->count; at++) {
            pg_slot bit = changes->slots[at] - low;
            if ((seen[bit >> 6] >> (bit & 63) & 1) == 0) {
                seen[bit >> 6] |= (uint64_t)1 << (bit & 63);
                pg_buffer_put(&step->changed, &changes->slots[at], sizeof(pg_slot));
            }
        }
    }
    pg_slots merged = {(const pg_slot *)step->changed.data,
                       (pg_slot)(step->changed.size / sizeof(pg_slot))};
    for (pg_slot i = 0; i < merged.count; i++) {
        seen[(merged.items[i] - low) >> 6] = 0;
    }
    return merged;
}

static void update_memo(pg_step *step, int first) {
    const pg_use *uses = &step->uses[first];
    int count = 1;
    while (first + count < step->use_count && uses[count].memo == uses->memo) {
        count++;
    }
    pg_slots changed = merge_logs(step, uses, count);
    if (changed.count == 0) {
        return;
    }
    for (int i = 0; i < count; i++) {
        pg_mirror_recall(uses[i].mirror, changed);
    }
    uint64_t visits = pg.counters.edge_visits;
    uint64_t forgotten = uses->memo->update(changed, &step->active);
    double share = (double)forgotten / (double)(pg.counters.edge_visits - visits + 1);
    step->forgetful = (step->forgetful + share) / 2;
}

/* A plain pass neither reads nor writes cells, so they start afresh after one. */
static void prepare_memo(pg_memo *memo, bool live, bool afresh) {
    size_t own = (size_t)pg.graph.own;
    pg_slots stale = memo->watched ? pg_frontier_take(&memo->stale) : (pg_slots){NULL, 0};
    afresh = afresh || !memo->live || (memo->watched && stale.items == NULL);
    memo->live = live;
    if (live && memo->cells == NULL) {
        memo->cells = pg_engine_room(own, memo->size);
        memo->valid = pg_engine_array(own, sizeof(bool));
    } else if (live && afresh) {
        memset(memo->valid, false, own);
    } else if (live) {
        for (pg_slot i = 0; i < stale.count; i++) {
            memo->valid[stale.items[i]] = false;
        }
    }
}

/* A first pass is worth remembering where few values left their resting state, and the next
 * pass will be able to find their readers. */
static bool starts_quietly(const pg_step *step) {
    bool quiet = !step->warm && pg.settings.forced_plan != PG_PLAN_BULK;
    for (int i = 0; i < step->use_count; i++) {
        const pg_use *use = &step->uses[i];
        quiet = quiet && pg_mirror_listed(use->mirror) &&
                (pg.settings.forced_plan != PG_PLAN_NONE || pg_readers_cost(use->direction) == 0);
    }
    return quiet;
}

pg_slots pg_step_plan(pg_step *step) {
    pg_plan plan = choose(step);
    bool live =
        (plan != PG_PLAN_BULK && !step->searches) || starts_quietly(step) || will_go_quiet();
    bool remembers = false;
    for (int i = 0; i < step->use_count; i++) {
        if (starts_memo(step, i)) {
            prepare_memo(step->uses[i].memo, live, plan == PG_PLAN_BULK);
            remembers = true;
        }
    }
    for (int i = 0; i < step->use_count && plan != PG_PLAN_BULK; i++) {
        if (!can_update(step->uses[i].memo, plan)) {
            wake_readers(step, &step->uses[i]);
        } else if (starts_memo(step, i)) {
            update_memo(step, i);
        }
    }
    if (plan == PG_PLAN_BULK) {
        pg_frontier_fill(&step->active);
    }
    step->warm = true;
    pg_slots run =
        step->inactivates ? pg_frontier_take(&step->active) : (pg_slots){NULL, pg.graph.own};
    step->plain = run.items == NULL && !(remembers && live);
    pg_count_plan(step->plain ? PG_PLAN_BULK : plan);
    return run;
}

void pg_step_reset(pg_step *step) {
    step->warm = false;
}

void pg_step_free(pg_step *step) {
    pg_buffer_free(&step->changed);
}
