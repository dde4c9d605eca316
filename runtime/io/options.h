/* What a user may say about graph files, in place of what would be detected. Zeroed: detect all. */
#ifndef PG_IO_OPTIONS_H
#define PG_IO_OPTIONS_H

#include "io/span.h"

typedef enum {
    PG_FORMAT_DETECT,
    PG_FORMAT_EDGES,
    PG_FORMAT_KONECT,
    PG_FORMAT_MATRIX_MARKET,
    PG_FORMAT_DIMACS,
    PG_FORMAT_METIS,
    PG_FORMAT_PREGEL,
} pg_format;

typedef enum { PG_HEADER_DETECT, PG_HEADER_YES, PG_HEADER_NO } pg_header_choice;
typedef enum { PG_IDS_DETECT, PG_IDS_NUMBERS, PG_IDS_NAMES } pg_id_choice;

typedef struct {
    pg_format format;
    pg_header_choice header;
    pg_id_choice ids;
    const char *columns;  /* "A,B[,W]": names in the header, or positions from 1; NULL to detect */
    bool weights;         /* the program reads them */
    bool keep_duplicates; /* so a format that lists an edge at both its ends must yield it once */
    size_t block_bytes;   /* read at a time; 0 for the size that is fastest */
} pg_read_options;

#define PG_FORMAT_NAMES "edges, konect, mtx, dimacs, metis, pregel"

/* Each takes the argument of --format, --ids or --columns, and returns false if it is not valid.
 * The text of --columns must outlive the options. */
bool pg_read_options_format(pg_read_options *options, const char *text);
bool pg_read_options_ids(pg_read_options *options, const char *text);
bool pg_read_options_columns(pg_read_options *options, const char *text);

/* Splits the text of --columns. Returns 2 or 3, or 0 if the text is not valid. */
int pg_split_columns(const char *text, pg_span columns[3]);

#endif
