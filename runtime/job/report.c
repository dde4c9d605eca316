/* The page reads from the answer to the explanation: the figures, then where the time went, then
 * the machine and the chains that made it so. */
#include "job/report.h"

#include "job/html.h"
#include "job/units.h"

static void put_heading(const pg_program *program, const pg_options *options, const pg_stats *stats,
                        pg_buffer *out) {
    enum { PATHS_SHOWN = 3 };
    pg_buffer_puts(out, "<h1>");
    pg_html_text(program->name, out);
    pg_buffer_puts(out, "</h1>\n<p id='run'>A Palgol run on ");
    for (int i = 0; i < options->load.path_count && i < PATHS_SHOWN; i++) {
        pg_buffer_puts(out, i > 0 ? ", <code>" : "<code>");
        pg_html_text(options->load.paths[i], out);
        pg_buffer_puts(out, "</code>");
    }
    if (options->load.path_count > PATHS_SHOWN) {
        pg_buffer_printf(out, " and %d more", options->load.path_count - PATHS_SHOWN);
    }
    pg_buffer_printf(out, ", with %s", pg_counted((uint64_t)stats->ranks, "rank", "ranks").text);
    if (stats->resumed_from > 0) {
        pg_buffer_printf(out, ", resumed at superstep %s", pg_grouped(stats->resumed_from).text);
    }
    pg_buffer_puts(out, ".</p>\n");
}

static void put_tile(const char *label, pg_phrase value, pg_buffer *out) {
    pg_buffer_printf(out, "<div><dt>%s</dt><dd>%s</dd></div>\n", label, value.text);
}

static void put_tiles(const pg_stats *stats, pg_buffer *out) {
    pg_buffer_puts(out, "<dl class='tiles'>\n");
    put_tile("Vertices", pg_grouped(stats->vertices), out);
    put_tile("Edges", pg_grouped(stats->edges), out);
    put_tile("Supersteps", pg_grouped(stats->supersteps), out);
    put_tile("Compute time", pg_duration(stats->compute_seconds), out);
    put_tile("Edge visits", pg_grouped(stats->edge_visits), out);
    put_tile("Messages between ranks", pg_grouped(stats->messages), out);
    put_tile("Sent between ranks", pg_byte_size(stats->bytes), out);
    put_tile("Peak memory", pg_byte_size(stats->peak_rss_bytes), out);
    pg_buffer_puts(out, "</dl>\n");
}

static void put_time_split(const pg_stats *stats, pg_buffer *out) {
    enum { PHASES = 3 };
    static const char *const NAMES[PHASES] = {"load", "compute", "write"};
    const double seconds[PHASES] = {stats->load_seconds, stats->compute_seconds,
                                    stats->write_seconds};
    pg_buffer_puts(out, "<div class='split'>");
    for (int i = 0; i < PHASES; i++) {
        pg_buffer_printf(out, "<i class='%s' style='flex:%.0f'></i>", pg_html_colour(i),
                         1 + seconds[i] * 1e6);
    }
    pg_buffer_puts(out, "</div>\n<p class='legend'>");
    for (int i = 0; i < PHASES; i++) {
        pg_buffer_printf(out, "<span><i class='%s'></i>%s %s</span>", pg_html_colour(i), NAMES[i],
                         pg_duration(seconds[i]).text);
    }
    pg_buffer_puts(out, "</p>\n");
}

static void put_text_row(const char *label, pg_span text, pg_buffer *out) {
    if (text.size > 0) {
        pg_buffer_printf(out, "<tr><th>%s</th><td><pre>", label);
        pg_html_span(text, out);
        pg_buffer_puts(out, "</pre></td></tr>\n");
    }
}

static void put_value_row(const pg_shown_value *shown, pg_buffer *out) {
    enum { BYTES_SHOWN = 2000 };
    bool cut = shown->text.size > BYTES_SHOWN;
    pg_buffer_printf(out, "<tr><th>%s <code>", shown->global->is_param ? "Param" : "Result");
    pg_html_text(shown->global->name, out);
    pg_buffer_puts(out, "</code></th><td><code>");
    pg_html_span((pg_span){shown->text.data, cut ? BYTES_SHOWN : shown->text.size}, out);
    pg_buffer_printf(out, "</code>%s</td></tr>\n", cut ? "… (--stats has all of a result)" : "");
}

static void put_overview(const pg_program *program, const pg_load_report *loaded,
                         const pg_stats *stats, pg_buffer *out) {
    pg_buffer_puts(out, "<section id='overview'><h2>The run</h2>\n");
    put_time_split(stats, out);
    pg_buffer_puts(out, "<table>\n");
    put_text_row("Program", pg_span_of(program->about != NULL ? program->about : ""), out);
    put_text_row("Input", (pg_span){loaded->description.data, loaded->description.size}, out);
    for (int i = 0; i < stats->value_count; i++) {
        put_value_row(&stats->values[i], out);
    }
    for (int i = 0; i < program->loop_count; i++) {
        pg_buffer_printf(out, "<tr><th>Loop at line %d</th><td>%s</td></tr>\n",
                         program->loops[i].line,
                         pg_counted(program->loops[i].iterations, "iteration", "iterations").text);
    }
    if (stats->checkpoints > 0) {
        pg_buffer_printf(out, "<tr><th>Checkpoints</th><td>%s, in %s</td></tr>\n",
                         pg_grouped(stats->checkpoints).text,
                         pg_duration(stats->checkpoint_seconds).text);
    }
    pg_buffer_puts(out, "</table></section>\n");
}

void pg_report(const pg_program *program, const pg_options *options, const pg_load_report *loaded,
               const pg_stats *stats, pg_buffer *out) {
    pg_html_open_page(program->name, out);
    put_heading(program, options, stats, out);
    put_tiles(stats, out);
    put_overview(program, loaded, stats, out);
    pg_report_charts(program, stats, out);
    pg_report_machine(program, stats, out);
    pg_report_chains(program, out);
    pg_html_close_page(out);
}
