/* Reading the rows of one piece of one file into batches. */
#ifndef PG_IO_SCAN_H
#define PG_IO_SCAN_H

#include "io/layout.h"
#include "io/reader.h"

/* What a rank found in its piece of a file. It holds no pointers, so it can be sent. Its lines
 * count from the start of the piece, except that the first piece counts those above it too. */
typedef struct {
    int file, rank;
    uint64_t lines, rows, comments, repeated_headers;
    uint64_t entries, loops, imbalance; /* of a METIS file's lists */
    uint64_t fault_line;                /* or 0 */
    char fault[640];
} pg_tally;

typedef struct {
    const pg_layout *layout;
    const pg_read_options *options;
    bool named;
    pg_lines *lines;
    uint64_t end;         /* a row belongs to the piece if it starts before this offset */
    uint64_t rows_before; /* METIS: in the file's earlier pieces */
    uint64_t place;       /* attribute files: to which a row's line is added */
    pg_tally *tally;
    pg_batch *batch;
    pg_arena *scratch; /* for text that the batch points to */
    pg_row row;
    uint64_t line; /* of the row in hand */

    /* An adjacency list may go on over many batches. */
    struct {
        bool open;
        pg_span rest, name;
        int64_t number, declared, count;
    } list;
} pg_scan;

/* Fills an empty batch, perhaps with nothing. False if no more of the piece is to follow: at its
 * end, or at a fault, which is then in the tally. */
bool pg_scan_batch(pg_scan *scan);

/* The rest is for the parsers of rows. Each that returns false has called pg_scan_fail. */
bool pg_scan_fail(pg_scan *scan, const char *format, ...) PG_PRINTF(2, 3);
/* Checks an id, and stores it at `index` of the column. */
bool pg_scan_id(pg_scan *scan, pg_span text, const pg_id_column *column, size_t index);
bool pg_scan_weight(pg_scan *scan, pg_span text, double *weight);

/* scan_table.c: one row of cells. */
bool pg_scan_table_row(pg_scan *scan, pg_span text);

/* scan_lists.c: opens the list on a line, and goes on with it until it ends or the batch is full.
 */
bool pg_scan_open_list(pg_scan *scan, pg_span text);
bool pg_scan_list(pg_scan *scan);

/* scan_fast.c: takes the plainest rows of edges from the window, up to the first that is not. It
 * never fails, and gives what pg_scan_table_row would. */
bool pg_scan_has_fast_path(const pg_scan *scan);
void pg_scan_fast(pg_scan *scan);

#endif
