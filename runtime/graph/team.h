/* Joins the readers, which know nothing of MPI, to the ranks of the job. */
#ifndef PG_GRAPH_TEAM_H
#define PG_GRAPH_TEAM_H

#include "comm/comm.h"
#include "io/reader.h"

PG_INLINE pg_team pg_whole_team(void) {
    return (pg_team){pg_rank(), pg_ranks(), pg_join_all};
}

/* Unless a reader's call succeeded, ends the job with its message, which is whole. */
PG_INLINE void pg_require(bool succeeded, pg_buffer *error) {
    if (!succeeded) {
        pg_exit(PG_EXIT_FAILURE, 0, "%s", pg_buffer_text(error));
    }
}

#endif
