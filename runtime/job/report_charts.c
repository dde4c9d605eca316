/* Bar charts over the supersteps. A long run puts the mean of several supersteps in each bar, so a
 * page has the same size for a thousand as for a million. Each chart is drawn on both a linear and
 * a logarithmic scale, and a checkbox shows one. */
#include "core/memory.h"
#include "job/html.h"
#include "job/report.h"
#include "job/units.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_BARS = 220, MOST_TICKS = 5 };
enum { WIDTH = 940, HEIGHT = 170, LEFT = 60, RIGHT = 916, TOP = 10, BOTTOM = 146 };

typedef enum { ACTIVE, MESSAGES, EDGE_VISITS, MICROSECONDS, MEASURES } Measure;

static const struct {
    const char *id, *title;
} CHARTS[MEASURES] = {{"active", "Active vertices"},
                      {"messages", "Messages between ranks"},
                      {"edge-visits", "Edge visits"},
                      {"time", "Time"}};

typedef struct {
    uint64_t first, last; /* supersteps */
    double means[MEASURES];
    const pg_step_stats *slowest; /* gives the bar its state */
} Bar;

typedef struct {
    Bar bars[MOST_BARS];
    size_t count, stride; /* bars, and supersteps in each */
    Measure measure;
    bool logarithmic;
    int ticks;   /* above the base line */
    double tick; /* what each adds: an amount, or on the logarithmic scale, powers of ten */
} Chart;

static void fill_bars(Chart *chart, const pg_stats *stats) {
    size_t steps = pg_stats_step_count(stats);
    uint64_t first = stats->supersteps - steps + 1;
    chart->stride = (steps + MOST_BARS - 1) / MOST_BARS;
    for (size_t from = 0; from < steps; from += chart->stride) {
        size_t count = steps - from < chart->stride ? steps - from : chart->stride;
        Bar bar = {first + from, first + from + count - 1, {0}, pg_stats_step(stats, from)};
        for (size_t i = from; i < from + count; i++) {
            const pg_step_stats *step = pg_stats_step(stats, i);
            bar.means[ACTIVE] += (double)step->active / (double)count;
            bar.means[MESSAGES] += (double)step->messages / (double)count;
            bar.means[EDGE_VISITS] += (double)step->edge_visits / (double)count;
            bar.means[MICROSECONDS] += step->seconds * 1e6 / (double)count;
            bar.slowest = step->seconds > bar.slowest->seconds ? step : bar.slowest;
        }
        chart->bars[chart->count++] = bar;
    }
}

static double greatest(const Chart *chart) {
    double most = 0;
    for (size_t i = 0; i < chart->count; i++) {
        most = fmax(most, chart->bars[i].means[chart->measure]);
    }
    return most;
}

/* The least of 1, 2, 5, 10, 20... that is no less than `amount`. */
static double round_step(double amount) {
    double unit = pow(10, floor(log10(fmax(amount, 1))));
    double digit = amount / unit;
    return unit * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

/* The logarithmic scale starts from a tenth, so that a value of 1 has a bar. */
static double scaled(const Chart *chart, double value) {
    return chart->logarithmic ? log10(fmax(value * 10, 1)) : value;
}

static void choose_scale(Chart *chart, bool logarithmic) {
    chart->logarithmic = logarithmic;
    double top = scaled(chart, greatest(chart));
    chart->tick = logarithmic ? fmax(ceil(top / MOST_TICKS), 1) : round_step(top / MOST_TICKS);
    chart->ticks = (int)fmax(ceil(top / chart->tick), 1);
}

static pg_phrase tick_label(const Chart *chart, int tick) {
    static const char *const PREFIXES[] = {"", " k", " M", " G", " T", " P", " E"};
    double value = chart->logarithmic ? pow(10, tick * chart->tick - 1) : tick * chart->tick;
    if (tick == 0 || chart->measure == MICROSECONDS) {
        return tick == 0 ? pg_grouped(0) : pg_duration(value * 1e-6);
    }
    int thousands = (int)fmin(floor(log10(value + 0.5) / 3), 6);
    pg_phrase label;
    snprintf(label.text, sizeof label.text, "%.3g%s", value / pow(1000, thousands),
             PREFIXES[thousands]);
    return label;
}

static double bar_width(const Chart *chart) {
    return (double)(RIGHT - LEFT) / (double)chart->count;
}

static void put_axes(const Chart *chart, pg_buffer *out) {
    for (int tick = 0; tick <= chart->ticks; tick++) {
        double y = BOTTOM - (double)(BOTTOM - TOP) * tick / chart->ticks;
        pg_buffer_printf(out,
                         "<path class='rule' d='M%d %.1fH%d'/><text class='end' x='%d' y='%.1f'>%s"
                         "</text>\n",
                         LEFT, y, RIGHT, LEFT - 8, y + 4, tick_label(chart, tick).text);
    }
    uint64_t first = chart->bars[0].first;
    uint64_t last = chart->bars[chart->count - 1].last;
    uint64_t every = (uint64_t)round_step((double)(last - first + 1) / (last < 100 ? 25 : 10));
    for (uint64_t at = (first + every - 1) / every * every; at <= last; at += every) {
        double x = LEFT + ((double)(at - first) + 0.5) / (double)chart->stride * bar_width(chart);
        pg_buffer_printf(out, "<text class='middle' x='%.1f' y='%d'>%s</text>\n", x, BOTTOM + 17,
                         pg_grouped(at).text);
    }
}

static void put_tooltip(const Chart *chart, const Bar *bar, pg_buffer *out) {
    double mean = bar->means[chart->measure];
    pg_phrase value = chart->measure == MICROSECONDS ? pg_duration(mean * 1e-6)
                                                     : pg_grouped((uint64_t)(mean + 0.5));
    if (chart->stride > 1) {
        pg_buffer_printf(out, "<title>Supersteps %s to %s: %s on average</title>",
                         pg_grouped(bar->first).text, pg_grouped(bar->last).text, value.text);
        return;
    }
    pg_buffer_printf(out, "<title>Superstep %s: %s (state %d", pg_grouped(bar->first).text,
                     value.text, (int)bar->slowest->state);
    if (bar->slowest->plan != PG_PLAN_NONE) {
        pg_buffer_printf(out, ", %s plan", pg_plan_name(bar->slowest->plan));
    }
    pg_buffer_puts(out, ")</title>");
}

static void put_bars(const Chart *chart, pg_buffer *out) {
    double width = bar_width(chart);
    double painted = fmin(width * 0.8, 60);
    for (size_t i = 0; i < chart->count; i++) {
        const Bar *bar = &chart->bars[i];
        double value = bar->means[chart->measure];
        double share = scaled(chart, value) / (chart->ticks * chart->tick);
        double height = value > 0 ? fmax(share * (BOTTOM - TOP), 1) : 0;
        double x = LEFT + (double)i * width;
        pg_buffer_printf(out, "<g class='bar %s'>", pg_html_colour(bar->slowest->state));
        put_tooltip(chart, bar, out);
        pg_buffer_printf(out,
                         "<rect class='hit' x='%.1f' y='%d' width='%.1f' height='%d'/>"
                         "<rect class='paint' x='%.1f' y='%.1f' width='%.1f' height='%.1f'/></g>\n",
                         x, TOP, width, BOTTOM - TOP, x + (width - painted) / 2, BOTTOM - height,
                         painted, height);
    }
}

static void put_chart(Chart *chart, const pg_stats *stats, pg_buffer *out) {
    const char *title = CHARTS[chart->measure].title;
    pg_buffer_printf(out, "<div class='chart' id='%s'><h3>%s</h3>\n", CHARTS[chart->measure].id,
                     title);
    if (greatest(chart) == 0) {
        bool alone = chart->measure == MESSAGES && stats->ranks == 1;
        pg_buffer_printf(out, "<p>None%s.</p></div>\n", alone ? ", since there was one rank" : "");
        return;
    }
    for (int logarithmic = 0; logarithmic <= 1; logarithmic++) {
        choose_scale(chart, logarithmic);
        pg_buffer_printf(out, "<svg class='%s' role='img' aria-label='%s' viewBox='0 0 %d %d'>\n",
                         logarithmic ? "log" : "linear", title, WIDTH, HEIGHT);
        put_axes(chart, out);
        put_bars(chart, out);
        pg_buffer_puts(out, "</svg>\n");
    }
    pg_buffer_puts(out, "</div>\n");
}

static void put_legend(const Chart *chart, int state_count, pg_buffer *out) {
    bool *shown = pg_alloc((size_t)state_count, sizeof *shown);
    for (size_t i = 0; i < chart->count; i++) {
        shown[chart->bars[i].slowest->state] = true;
    }
    pg_buffer_puts(out, "<p class='legend'>");
    for (int state = 0; state < state_count; state++) {
        if (shown[state]) {
            pg_buffer_printf(out, "<span><i class='%s'></i>state %d</span>", pg_html_colour(state),
                             state);
        }
    }
    pg_buffer_puts(out, "</p>\n");
    free(shown);
}

void pg_report_charts(const pg_program *program, const pg_stats *stats, pg_buffer *out) {
    Chart chart = {0};
    fill_bars(&chart, stats);
    pg_buffer_puts(out, "<section id='supersteps'><h2>Supersteps</h2>\n");
    if (chart.stride > 1) {
        pg_buffer_printf(out,
                         "<p>Each bar is the mean of %s supersteps, in the colour of the slowest "
                         "one's state.",
                         pg_grouped(chart.stride).text);
    } else {
        pg_buffer_puts(out, "<p>Each bar is a superstep, in the colour of its state.");
    }
    pg_buffer_puts(out, " Point at it for its value.</p>\n");
    put_legend(&chart, program->state_count, out);
    pg_buffer_puts(out, "<input type='checkbox' id='log'> <label for='log'>Logarithmic scale"
                        "</label>\n");
    for (chart.measure = 0; chart.measure < MEASURES; chart.measure++) {
        put_chart(&chart, stats, out);
    }
    pg_buffer_puts(out, "</section>\n");
}
