/* Each rank counts alone, and the counts are summed once at the end, so that statistics add
 * nothing to a superstep's exchange. */
#include "job/stats.h"

#include "core/memory.h"
#include "graph/results.h"
#include "io/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { STATS_VERSION = 1 };

double pg_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void pg_stats_add_step(pg_stats *stats, int state, const pg_counters *counters, double seconds) {
    stats->messages += counters->messages;
    stats->edge_visits += counters->edge_visits;
    if (stats->keeps_steps) {
        pg_step_stats step = {counters->active, counters->messages, counters->edge_visits,
                              (float)seconds,   (unsigned)state,    counters->plan};
        pg_buffer_put(&stats->steps, &step, sizeof step);
    }
}

void pg_stats_show_values(pg_stats *stats, const pg_program *program, const pg_graph *graph) {
    stats->values = pg_alloc((size_t)program->global_count, sizeof *stats->values);
    for (int i = 0; i < program->global_count; i++) {
        const pg_global *global = &program->globals[i];
        if (global->is_param || global->is_output) {
            pg_shown_value *shown = &stats->values[stats->value_count++];
            shown->global = global;
            pg_graph_format(graph, global->type, global->value, PG_AS_TEXT, &shown->text);
            pg_graph_format(graph, global->type, global->value, PG_AS_JSON, &shown->json);
        }
    }
}

/* getrusage is second best: across an exec it keeps the peak of the process that started this. */
static uint64_t peak_rss_bytes(void) {
    static const char KEY[] = "VmHWM:";
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    uint64_t kibibytes = (uint64_t)usage.ru_maxrss;
    FILE *status = fopen("/proc/self/status", "re");
    if (status != NULL) {
        char line[256];
        while (fgets(line, sizeof line, status) != NULL) {
            if (strncmp(line, KEY, strlen(KEY)) == 0) {
                kibibytes = strtoull(line + strlen(KEY), NULL, 10);
            }
        }
        fclose(status);
    }
    return kibibytes * 1024;
}

/* Ranks may pick different plans; the cleverest is reported. */
static void combine_steps(pg_step_stats *steps, size_t count, uint64_t *sums) {
    uint64_t *plans = sums + 3 * count;
    for (size_t i = 0; i < count; i++) {
        sums[3 * i] = steps[i].active;
        sums[3 * i + 1] = steps[i].messages;
        sums[3 * i + 2] = steps[i].edge_visits;
        plans[i] = (uint64_t)1 << steps[i].plan;
    }
    pg_sum_each(sums, 3 * count);
    pg_or_each(plans, count);
    for (size_t i = 0; i < count; i++) {
        steps[i].active = sums[3 * i];
        steps[i].messages = sums[3 * i + 1];
        steps[i].edge_visits = sums[3 * i + 2];
        steps[i].plan = (unsigned)(63 - __builtin_clzll(plans[i]));
    }
}

void pg_stats_combine(pg_stats *stats) {
    enum { BATCH = 16384 };
    stats->peak_rss_bytes = pg_sum_all(peak_rss_bytes());
    stats->messages = pg_sum_all(stats->messages);
    stats->bytes = pg_sum_all(stats->bytes);
    stats->load_bytes = pg_sum_all(stats->load_bytes);
    stats->edge_visits = pg_sum_all(stats->edge_visits);
    size_t count = pg_stats_step_count(stats);
    uint64_t *sums = pg_array(BATCH, 4 * sizeof *sums);
    for (size_t done = 0; done < count; done += BATCH) {
        combine_steps(pg_stats_step(stats, done), count - done < BATCH ? count - done : BATCH,
                      sums);
    }
    pg_array_free(sums);
}

static void put_count(const char *key, uint64_t count, pg_buffer *out) {
    pg_buffer_printf(out, "  \"%s\": %" PRIu64 ",\n", key, count);
}

static void put_seconds(const char *key, double seconds, pg_buffer *out) {
    pg_buffer_printf(out, "  \"%s\": %.9f,\n", key, seconds);
}

static void put_loops(const pg_program *program, pg_buffer *out) {
    pg_buffer_puts(out, "  \"loops\": [");
    for (int i = 0; i < program->loop_count; i++) {
        pg_buffer_printf(out, "%s{\"line\": %d, \"iterations\": %" PRIu64 "}", i > 0 ? ", " : "",
                         program->loops[i].line, program->loops[i].iterations);
    }
    pg_buffer_puts(out, "],\n");
}

static void put_results(const pg_stats *stats, pg_buffer *out) {
    const char *separator = "";
    pg_buffer_puts(out, "  \"results\": {");
    for (int i = 0; i < stats->value_count; i++) {
        const pg_shown_value *shown = &stats->values[i];
        if (shown->global->is_output) {
            pg_buffer_puts(out, separator);
            pg_format_json_string(pg_span_of(shown->global->name), out);
            pg_buffer_puts(out, ": ");
            pg_buffer_put(out, shown->json.data, shown->json.size);
            separator = ", ";
        }
    }
    pg_buffer_puts(out, "},\n");
}

static void put_steps(const pg_stats *stats, pg_buffer *out) {
    pg_buffer_puts(out, "  \"steps\": [");
    for (size_t i = 0; i < pg_stats_step_count(stats); i++) {
        const pg_step_stats *step = pg_stats_step(stats, i);
        pg_buffer_printf(out,
                         "%s\n    {\"state\": %d, \"active\": %" PRIu64 ", \"messages\": %" PRIu64
                         ", \"edge_visits\": %" PRIu64 ", \"plan\": \"%s\", \"seconds\": %.9f}",
                         i > 0 ? "," : "", (int)step->state, step->active, step->messages,
                         step->edge_visits, pg_plan_name(step->plan), (double)step->seconds);
    }
    pg_buffer_puts(out, "\n  ]\n");
}

void pg_stats_json(const pg_stats *stats, const pg_program *program, pg_buffer *out) {
    pg_buffer_puts(out, "{\n");
    put_count("version", STATS_VERSION, out);
    pg_buffer_puts(out, "  \"program\": ");
    pg_format_json_string(pg_span_of(program->name), out);
    pg_buffer_puts(out, ",\n");
    put_count("ranks", (uint64_t)stats->ranks, out);
    put_count("vertices", stats->vertices, out);
    put_count("edges", stats->edges, out);
    put_count("supersteps", stats->supersteps, out);
    put_count("resumed_from", stats->resumed_from, out);
    put_count("checkpoints", stats->checkpoints, out);
    put_loops(program, out);
    put_count("messages", stats->messages, out);
    put_count("bytes", stats->bytes, out);
    put_count("load_bytes", stats->load_bytes, out);
    put_count("edge_visits", stats->edge_visits, out);
    put_seconds("load_seconds", stats->load_seconds, out);
    put_seconds("compute_seconds", stats->compute_seconds, out);
    put_seconds("checkpoint_seconds", stats->checkpoint_seconds, out);
    put_seconds("write_seconds", stats->write_seconds, out);
    put_count("peak_rss_bytes", stats->peak_rss_bytes, out);
    put_results(stats, out);
    put_steps(stats, out);
    pg_buffer_puts(out, "}\n");
}

void pg_stats_free(pg_stats *stats) {
    for (int i = 0; i < stats->value_count; i++) {
        pg_buffer_free(&stats->values[i].text);
        pg_buffer_free(&stats->values[i].json);
    }
    free(stats->values);
    pg_buffer_free(&stats->steps);
}
