/* A job from its command line to its results. All that can be found wrong without the graph is
 * looked for before the graph is read. */
#include "core/memory.h"
#include "engine/mail.h"
#include "graph/results.h"
#include "io/output.h"
#include "job/bindings.h"
#include "job/console.h"
#include "job/help.h"
#include "job/overwriting.h"
#include "job/program.h"
#include "job/report.h"
#include "job/supersteps.h"

typedef struct {
    const pg_program *program;
    pg_options options;
    pg_results *results;
    pg_output *stats_file, *report_file; /* on rank 0, where they were asked for */
    pg_checkpoints checkpoints;
    pg_graph graph;
    pg_load_report loaded;
    pg_arena arena;
    pg_stats stats;
    pg_buffer text, error;
} Job;

/* Static, so that what it holds is still reachable when an error ends the job. */
static Job job;

static pg_output *open_on_first_rank(const char *path) {
    if (path == NULL || pg_rank() != 0) {
        return NULL;
    }
    pg_output *output = pg_output_open(path, &job.error);
    if (output == NULL) {
        pg_fatal("%s", pg_buffer_text(&job.error));
    }
    return output;
}

/* Writes job.text as the whole file, and empties it. */
static void deliver(pg_output *output) {
    if (!pg_output_whole(output, job.text.data, job.text.size, &job.error)) {
        pg_fatal("%s", pg_buffer_text(&job.error));
    }
    pg_output_close(output);
    pg_buffer_free(&job.text);
}

static void prepare(void) {
    pg_bindings_check(job.program, &job.options);
    if (pg_rank() == 0) {
        pg_refuse_overwriting(&job.options);
    }
    job.stats_file = open_on_first_rank(job.options.stats);
    job.report_file = open_on_first_rank(job.options.report);
    job.results = pg_results_open(job.options.output);
    if (job.options.checkpoint != NULL) {
        pg_checkpoints_open(&job.checkpoints, job.program, &job.options);
    }
    job.stats.ranks = pg_ranks();
    job.stats.keeps_steps = job.options.stats != NULL || job.options.report != NULL;
}

static void load(void) {
    const pg_program *program = job.program;
    pg_console_progress("%s: reading the graph", program->name);
    pg_graph_load(&job.graph, &job.options.load, &program->needs, &job.loaded);
    pg_console_loaded(&job.graph, &job.loaded);
    if (job.graph.named && program->integer_id_line > 0) {
        pg_exit(PG_EXIT_FAILURE, 0,
                "%s:%d: error: this line takes vertex ids as integers, and the ids of this graph "
                "are names",
                program->file, program->integer_id_line);
    }
    pg_bindings_create(program, &job.options, &job.graph, &job.arena);
    job.stats.vertices = (uint64_t)job.graph.vertices;
    job.stats.edges = job.graph.edges;
    job.stats.load_bytes = pg_bytes_sent();
}

static void compute(void) {
    job.options.settings.file = job.program->file;
    pg_engine_start(&job.graph, &job.options.settings);
    pg_mail_start();
    if (job.program->start != NULL) {
        job.program->start(&pg.graph);
    }
    pg_checkpoints *checkpoints = job.options.checkpoint != NULL ? &job.checkpoints : NULL;
    pg_moment moment = {0};
    bool resumed =
        checkpoints != NULL && pg_checkpoints_resume(checkpoints, job.loaded.fingerprint, &moment);
    pg_supersteps_run(job.program, &job.options, checkpoints, resumed ? &moment : NULL, &job.stats);
}

static void write_results(void) {
    if (job.options.output != NULL && strcmp(job.options.output, "-") != 0) {
        pg_console_progress("%s: writing the results", job.program->name);
    } else {
        pg_console_erase_progress();
    }
    pg_stats_show_values(&job.stats, job.program, &job.graph);
    pg_results_write(job.results, &job.graph, job.program->output_count, job.program->outputs);
    pg_console_erase_progress();
}

/* Until the slowest rank is through, so that no phase is charged for the one before it. */
static double timed(void (*phase)(void)) {
    double start = pg_now();
    phase();
    pg_wait_for_all();
    return pg_now() - start;
}

static void account(void) {
    pg_stats_combine(&job.stats);
    pg_console_finished(job.program, &job.stats);
    if (job.stats_file != NULL) {
        pg_stats_json(&job.stats, job.program, &job.text);
        deliver(job.stats_file);
    }
    if (job.report_file != NULL) {
        pg_report(job.program, &job.options, &job.loaded, &job.stats, &job.text);
        deliver(job.report_file);
    }
}

static void release(void) {
    if (job.program->finish != NULL) {
        job.program->finish();
    }
    if (job.options.checkpoint != NULL) {
        pg_checkpoints_close(&job.checkpoints);
    }
    pg_mail_stop();
    pg_engine_stop();
    pg_bindings_free(job.program);
    pg_graph_free(&job.graph);
    pg_buffer_free(&job.loaded.description);
    pg_arena_free(&job.arena);
    pg_stats_free(&job.stats);
}

static void run(void) {
    pg_console_start(job.options.quiet);
    prepare();
    job.stats.load_seconds = timed(load);
    job.stats.compute_seconds = timed(compute);
    job.stats.write_seconds = timed(write_results);
    account();
    release();
    pg_console_stop();
}

int pg_job_main(const pg_program *program, const pg_transport *transport, int argc, char **argv) {
    job = (Job){.program = program};
    pg_memory_start();
    pg_comm_start(transport, &argc, &argv);
    pg_options_parse(&job.options, program->name, argc, argv);
    if (!job.options.help) {
        if (job.options.checkpoint != NULL && transport == NULL) {
            pg_wrong_call(&job.options,
                          "--checkpoint needs a compiled job; the interpreter takes none");
        }
        run();
    } else if (pg_rank() == 0) {
        pg_help(program, &job.text);
        deliver(open_on_first_rank("-"));
    }
    pg_options_free(&job.options);
    pg_comm_stop();
    return 0;
}
