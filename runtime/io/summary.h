/* The tallies of all pieces, added up by file: the checks against headers, and the description. */
#ifndef PG_IO_SUMMARY_H
#define PG_IO_SUMMARY_H

#include "io/plan.h"
#include "io/scan.h"

/* `tallies` are those of all ranks, in the order of the input. Reports the first fault. */
bool pg_check_tallies(const pg_plan *plan, const pg_buffer *tallies, pg_buffer *error);
void pg_describe_input(const pg_plan *plan, const pg_buffer *tallies, pg_buffer *out);

#endif
