/* The line of progress ends in a carriage return, so whoever speaks next has only to erase to the
 * end of the line. That holds for a rank that fails too, whichever it is. */
#include "job/console.h"

#include "job/units.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ERASE "\033[K"
#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

static struct {
    bool quiet, progress, drawn;
    pg_exit_handler *next_handler;
} console;

static pid_t parent_of(pid_t process) {
    char text[512];
    snprintf(text, sizeof text, "/proc/%d/stat", (int)process);
    FILE *file = fopen(text, "re");
    if (file == NULL) {
        return 0;
    }
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *rest = strrchr(text, ')'); /* "PID (NAME) STATE PARENT ..." */
    return rest != NULL && strlen(rest) > 4 ? (pid_t)strtol(rest + 4, NULL, 10) : 0;
}

static bool link_holds(pid_t process, const char *link, const char *text) {
    char path[64];
    char target[PATH_MAX] = {0};
    snprintf(path, sizeof path, "/proc/%d/%s", (int)process, link);
    return readlink(path, target, sizeof target - 1) > 0 && strstr(target, text) != NULL;
}

/* mpiexec relays a rank's standard error through its proxy, the rank's parent. */
static bool launcher_has_terminal(void) {
    if (getenv("PMI_RANK") == NULL || !link_holds(getpid(), "fd/2", "pipe:")) {
        return false;
    }
    pid_t launcher = parent_of(getppid());
    return link_holds(launcher, "exe", "/mpiexec") &&
           (link_holds(launcher, "fd/2", "/dev/pts/") || link_holds(launcher, "fd/2", "/dev/tty"));
}

static bool wants_progress(void) {
    const char *choice = getenv("PALGOL_PROGRESS");
    if (choice != NULL && choice[0] != '\0') {
        return strcmp(choice, "0") != 0;
    }
    const char *terminal = getenv("TERM");
    return (terminal == NULL || strcmp(terminal, "dumb") != 0) &&
           (isatty(STDERR_FILENO) || launcher_has_terminal());
}

static void erase_and_exit(int status, uint64_t order, const char *message) {
    pg_set_exit_handler(console.next_handler);
    pg_exit(status, order, ERASE "%s", message);
}

void pg_console_start(bool quiet) {
    console.quiet = quiet;
    console.drawn = false;
    console.progress = pg_max_all(pg_rank() == 0 && !quiet && wants_progress()) != 0;
    if (console.progress) {
        console.next_handler = pg_set_exit_handler(erase_and_exit);
    }
}

void pg_console_stop(void) {
    pg_console_erase_progress();
    if (console.progress) {
        pg_set_exit_handler(console.next_handler);
    }
}

bool pg_console_shows_progress(void) {
    return console.progress && pg_rank() == 0;
}

void pg_console_progress(const char *format, ...) {
    if (!pg_console_shows_progress()) {
        return;
    }
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stderr, WRAP_OFF "%s" ERASE WRAP_ON "\r", line);
    console.drawn = true;
}

void pg_console_erase_progress(void) {
    if (console.drawn) {
        fputs(ERASE, stderr);
        console.drawn = false;
    }
}

PG_PRINTF(2, 0) static void say(const char *prefix, const char *format, va_list arguments) {
    if (pg_rank() != 0) {
        return;
    }
    pg_buffer line = {0};
    pg_buffer_puts(&line, prefix);
    pg_buffer_vprintf(&line, format, arguments);
    pg_console_erase_progress();
    fprintf(stderr, "%s\n", pg_buffer_text(&line));
    pg_buffer_free(&line);
}

void pg_console_note(const char *format, ...) {
    if (console.quiet) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

void pg_console_warn(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say("warning: ", format, arguments);
    va_end(arguments);
}

void pg_console_loaded(const pg_graph *graph, const pg_load_report *report) {
    if (report->description.size > 0) {
        pg_console_note("%.*s", (int)report->description.size - 1, report->description.data);
    }
    char merged[128] = "";
    if (report->rows > graph->edges) {
        snprintf(merged, sizeof merged, " (%s merged)",
                 pg_counted(report->rows - graph->edges, "repeat", "repeats").text);
    }
    pg_console_note("graph: %s, %s %s edge%s%s",
                    pg_counted((uint64_t)graph->vertices, "vertex", "vertices").text,
                    pg_grouped(graph->edges).text, graph->undirected ? "undirected" : "directed",
                    graph->edges == 1 ? "" : "s", merged);
}

void pg_console_finished(const pg_program *program, const pg_stats *stats) {
    pg_console_note("%s: %s on %s; load %s, compute %s, write %s; peak memory %s", program->name,
                    pg_counted(stats->supersteps, "superstep", "supersteps").text,
                    pg_counted((uint64_t)stats->ranks, "rank", "ranks").text,
                    pg_duration(stats->load_seconds).text, pg_duration(stats->compute_seconds).text,
                    pg_duration(stats->write_seconds).text,
                    pg_byte_size(stats->peak_rss_bytes).text);
    for (int i = 0; i < stats->value_count; i++) {
        pg_shown_value *shown = &stats->values[i];
        if (shown->global->is_output) {
            pg_console_note("%s = %s", shown->global->name, pg_buffer_text(&shown->text));
        }
    }
}
