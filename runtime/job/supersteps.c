/* A superstep is a state's local work and one exchange. The loop adds only a reading of the clock.
 */
#include "job/supersteps.h"

#include "engine/mail.h"
#include "job/console.h"
#include "job/units.h"

void pg_job_point(int point) {
    (void)point;
}

void pg_supersteps_run(const pg_program *program, const pg_options *options, pg_stats *stats) {
    double before = pg_now();
    uint64_t bytes = pg_bytes_sent();
    for (int state = 0; state != PG_DONE;) {
        if (stats->supersteps++ >= options->max_supersteps) {
            pg_fatal("%s has not finished after %s, the limit set by --max-supersteps",
                     program->name,
                     pg_counted(options->max_supersteps, "superstep", "supersteps").text);
        }
        pg.counters = (pg_counters){0};
        int next = program->states[state].run();
        pg_check_faults();
        if (next != PG_DONE) {
            pg_mail_exchange(0);
        }
        double now = pg_now();
        pg_stats_add_step(stats, state, &pg.counters, now - before);
        before = now;
        state = next;
    }
    stats->bytes = pg_bytes_sent() - bytes;
}
