/* What the ranks agree on before they read: the files, their layouts, and who reads which bytes. */
#ifndef PG_IO_PLAN_H
#define PG_IO_PLAN_H

#include "io/detect.h"
#include "io/files.h"
#include "io/reader.h"

/* A rank has at most one piece of a file: the rows that start in a range of its bytes. */
typedef struct {
    int file;
    uint64_t begin, end;  /* `end` is UINT64_MAX for a file that is decoded or streamed */
    bool in_quotes;       /* its first line is the middle of an earlier piece's row */
    uint64_t rows_before; /* METIS only */
} pg_piece;

typedef struct {
    pg_team team;
    pg_request request;
    pg_files files;
    pg_layout *layouts;
    pg_lines *streams; /* by file; rank 0 keeps a stream open from its detection on */
    pg_input_facts facts;
    int naming_file;  /* whose first name made the ids names, or PG_NONE */
    pg_piece *pieces; /* this rank's, in the order of the input */
    int piece_count;
} pg_plan;

/* Collective. The plan has its team and request, and on rank 0 its files, or else `failure` holds
 * rank 0's message. Whatever the result, the caller releases the plan with pg_plan_free. */
bool pg_plan_make(pg_plan *plan, const pg_buffer *failure, pg_buffer *error);
void pg_plan_free(pg_plan *plan);

/* Replaces the buffer with those of all ranks, in rank order. */
void pg_plan_join(const pg_plan *plan, pg_buffer *buffer);

/* share.c: finds this rank's pieces. Collective. */
void pg_plan_share(pg_plan *plan);
/* The lines of a piece, at its first row. The caller closes them. */
pg_lines pg_plan_open_piece(pg_plan *plan, const pg_piece *piece);

#endif
