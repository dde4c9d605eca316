/* A superstep is a state's local work and one exchange, to which the loop adds a reading of the
 * clock. Whatever one rank notices and all must act on (a timer, a signal) rides on that exchange
 * as a flag, so the ranks never meet just to find that there is nothing to do. */
#include "job/supersteps.h"

#include "comm/launcher.h"
#include "engine/fix.h"
#include "engine/mail.h"
#include "engine/relax.h"
#include "job/console.h"
#include "job/units.h"

#include <math.h>
#include <signal.h>

enum { SHOW_PROGRESS = 1, TAKE_CHECKPOINT = 2, TERMINATE = 4 };
enum { EXIT_TERMINATED = 128 + SIGTERM };

static const double PROGRESS_SECONDS = 0.1;

typedef struct {
    const pg_program *program;
    const pg_options *options;
    pg_checkpoints *checkpoints;
    pg_stats *stats;
    uint32_t agreed; /* the flags that wait for the next pg_job_point */
    double started;
    double progress_at, checkpoint_at; /* on rank 0; never on the others */
    uint64_t own_bytes;                /* sent by the job itself, and not for the program */
} Loop;

static Loop loop;
static volatile sig_atomic_t terminated;

static void note_termination(int number) {
    (void)number;
    terminated = 1;
    pg_launcher_note_signal();
}

/* The handler stays after the loop: a job that has only its results left to write had best go on.
 */
static void catch_termination(void) {
    struct sigaction action = {.sa_handler = note_termination, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
}

static void schedule_checkpoint(double now) {
    double interval = loop.options->checkpoint_seconds;
    bool timed = loop.checkpoints != NULL && interval > 0 && pg.rank == 0;
    loop.checkpoint_at = timed ? now + interval : INFINITY;
}

void pg_job_point(int point) {
    if (PG_LIKELY(loop.agreed == 0)) {
        return;
    }
    pg_check_faults();
    double start = pg_now();
    uint64_t bytes = pg_bytes_sent();
    pg_checkpoints_take(loop.checkpoints, (pg_moment){point, loop.stats->supersteps});
    if ((loop.agreed & TERMINATE) != 0) {
        pg_exit(EXIT_TERMINATED, 0,
                "%s: stopped by SIGTERM at superstep %s; the same command resumes from %s",
                loop.program->name, pg_grouped(loop.stats->supersteps).text,
                pg_store_path(&loop.checkpoints->store, loop.checkpoints->sound));
    }
    double now = pg_now();
    loop.own_bytes += pg_bytes_sent() - bytes;
    loop.stats->checkpoints++;
    loop.stats->checkpoint_seconds += now - start;
    loop.agreed = 0;
    schedule_checkpoint(now);
}

static void pretend_iteration(pg_loop *reordered, bool running) {
    reordered->finished = 0;
    for (int i = 0; i < reordered->fix_count; i++) {
        reordered->fixes[i]->running = reordered->fixes[i]->differs = running;
    }
}

void pg_job_point_reordered(pg_loop *reordered, int point) {
    if (PG_UNLIKELY(loop.agreed != 0) && pg_relax_store()) {
        pretend_iteration(reordered, true);
        pg_job_point(point);
        pretend_iteration(reordered, false);
    }
}

static void show_progress(double now) {
    uint64_t bytes = pg_bytes_sent();
    uint64_t active = pg_sum_all(pg.counters.active);
    loop.own_bytes += pg_bytes_sent() - bytes;
    pg_console_progress("%s: superstep %s, %s, %s", loop.program->name,
                        pg_grouped(loop.stats->supersteps).text,
                        pg_counted(active, "vertex active", "vertices active").text,
                        pg_duration(now - loop.started).text);
    loop.progress_at = pg.rank == 0 ? now + PROGRESS_SECONDS : INFINITY;
}

/* What --checkpoint-every 0 asks for needs no agreeing. */
static uint32_t standing_flags(void) {
    return loop.checkpoints != NULL && loop.options->checkpoint_seconds == 0 ? TAKE_CHECKPOINT : 0;
}

/* `now` may be as old as the superstep. */
static void exchange(double now) {
    uint32_t wanted = (now >= loop.progress_at ? SHOW_PROGRESS : 0) |
                      (now >= loop.checkpoint_at ? TAKE_CHECKPOINT : 0) |
                      (terminated ? TERMINATE : 0);
    uint32_t flags = pg_mail_exchange(wanted & ~loop.agreed);
    if ((flags & SHOW_PROGRESS) != 0) {
        show_progress(pg_now());
    }
    if ((flags & TERMINATE) != 0) {
        pg_console_note(
            "%s: got SIGTERM; going on to the next place for a checkpoint, or to the end",
            loop.program->name);
    }
    loop.agreed |= (flags & ~(uint32_t)SHOW_PROGRESS) | standing_flags();
}

static void run_from(int state) {
    double before = loop.started;
    while (state != PG_DONE) {
        if (loop.stats->supersteps++ >= loop.options->max_supersteps) {
            pg_fatal("%s has not finished after %s, the limit that --max-supersteps sets",
                     loop.program->name,
                     pg_counted(loop.options->max_supersteps, "superstep", "supersteps").text);
        }
        pg.counters = (pg_counters){0};
        int next = loop.program->states[state].run();
        pg_check_faults();
        if (next != PG_DONE) {
            exchange(before);
        }
        double now = pg_now();
        pg_stats_add_step(loop.stats, state, &pg.counters, now - before);
        before = now;
        state = next;
    }
}

void pg_supersteps_run(const pg_program *program, const pg_options *options,
                       pg_checkpoints *checkpoints, const pg_moment *resumed, pg_stats *stats) {
    loop = (Loop){
        program, options, checkpoints, stats, .started = pg_now(), .own_bytes = pg_bytes_sent()};
    loop.progress_at = pg_console_shows_progress() ? loop.started : INFINITY;
    schedule_checkpoint(loop.started);
    if (checkpoints != NULL) {
        catch_termination();
    }
    if (resumed != NULL) {
        /* The state to resume in is the rest of the superstep that took the checkpoint. */
        stats->resumed_from = resumed->superstep;
        stats->supersteps = resumed->superstep - 1;
        run_from(program->resume_states[resumed->point]);
    } else {
        loop.agreed = standing_flags();
        run_from(0);
    }
    stats->bytes = pg_bytes_sent() - loop.own_bytes;
}
