/* What a job says on standard error: notes, the summary, and on a terminal a line of progress.
 * Any rank may call these; only rank 0 speaks. */
#ifndef PG_JOB_CONSOLE_H
#define PG_JOB_CONSOLE_H

#include "graph/load.h"
#include "job/stats.h"

/* Both collective. Progress is shown where standard error is a terminal, unless `quiet`;
 * PALGOL_PROGRESS=1 or 0 overrides the detection. */
void pg_console_start(bool quiet);
void pg_console_stop(void);

bool pg_console_shows_progress(void);
/* Replaces the line of progress. */
void pg_console_progress(const char *format, ...) PG_PRINTF(1, 2);
void pg_console_erase_progress(void);

/* Each prints a line. --quiet silences notes, and not warnings. */
void pg_console_note(const char *format, ...) PG_PRINTF(1, 2);
void pg_console_warn(const char *format, ...) PG_PRINTF(1, 2);

/* The two halves of the summary. */
void pg_console_loaded(const pg_graph *graph, const pg_load_report *report);
void pg_console_finished(const pg_program *program, const pg_stats *stats);

#endif
