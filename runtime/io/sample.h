/* The state of one detection, with a sample of the file's first rows, and its stages. A stage
 * that returns false has called pg_detection_fail. */
#ifndef PG_IO_SAMPLE_H
#define PG_IO_SAMPLE_H

#include "io/detect.h"

typedef struct {
    pg_mark start, end;
    pg_span text;
    pg_row row; /* after pg_sample_split */
} pg_sampled;

typedef struct {
    const pg_request *request;
    const char *path;
    const pg_layout *first;
    pg_lines *lines;
    pg_layout *layout;
    pg_buffer *error;

    pg_sampled *rows;
    size_t count;
    pg_buffer comment; /* the last one above the rows, without its mark */
    pg_row row;        /* for any stage to split into */
    pg_arena scratch;
} pg_detection;

/* A fault of the source outranks the message, since it is the likelier cause. */
bool pg_detection_fail(pg_detection *file, uint64_t line, const char *format, ...) PG_PRINTF(3, 4);

/* Takes the next line that is neither empty nor a comment, and marks its start. */
bool pg_detection_next(pg_detection *file, pg_span *line, pg_mark *start);

/* Samples the rows from layout->start on, afresh, by the format and dialect as they now stand. */
void pg_sample_take(pg_detection *file);
/* Gives each row its cells, and drops the rows that have none. */
void pg_sample_split(pg_detection *file);
/* Moves layout->start past the first `count` rows, and drops them. */
void pg_sample_drop(pg_detection *file, size_t count);
/* Records the row `index` as the header, and drops it and those above it. */
void pg_sample_drop_header(pg_detection *file, size_t index, bool known);
/* Notes an id of the sampled row `index` if it is the first that is no integer. */
void pg_sample_note_id(pg_detection *file, size_t index, pg_span id);

/* Whether the column holds a number in most of the rows from `first` on, of which there is one. */
bool pg_sample_is_numeric(const pg_detection *file, size_t first, int column);
/* R's write.table starts each row with a quoted row name, for which its header has no column. */
bool pg_sample_has_row_names(const pg_detection *file, const pg_row *header);

bool pg_opens_like_number(pg_span cell);
/* A number in digits, which a word such as inf is not. */
bool pg_is_numeral(pg_span cell);

/* detect_counted.c: formats with counts in a header. Each starts at the top of the file. */
bool pg_detect_matrix_market(pg_detection *file);
bool pg_detect_dimacs(pg_detection *file);
bool pg_detect_metis(pg_detection *file);
bool pg_detect_konect(pg_detection *file);

/* detect_table.c: edge lists, vertex files and attribute files, from a sample. The separator is
 * detected unless the layout has one. */
bool pg_detect_table(pg_detection *file);

/* detect_header.c and detect_ids.c: each drops any title and header from a split sample, and
 * chooses the columns. */
bool pg_detect_edge_columns(pg_detection *file);
bool pg_detect_id_columns(pg_detection *file);

/* detect_columns.c: an edge list's columns, by its header or without one. Row names are not
 * counted among them. */
bool pg_detect_named_columns(pg_detection *file, const pg_row *header);
bool pg_detect_plain_columns(pg_detection *file);

#endif
