/* --report: one page that shows a finished run. Each function appends HTML to `out`. */
#ifndef PG_JOB_REPORT_H
#define PG_JOB_REPORT_H

#include "job/options.h"
#include "job/stats.h"

/* The statistics are combined, and hold their steps. */
void pg_report(const pg_program *program, const pg_options *options, const pg_load_report *loaded,
               const pg_stats *stats, pg_buffer *out);

/* Its three illustrated sections. */
void pg_report_charts(const pg_program *program, const pg_stats *stats, pg_buffer *out);
void pg_report_machine(const pg_program *program, const pg_stats *stats, pg_buffer *out);
void pg_report_chains(const pg_program *program, pg_buffer *out);

#endif
