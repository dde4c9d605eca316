/* All that a rank must know of a file to read any part of it. It holds no pointers, so the rank
 * that detects it can send it to the others. */
#ifndef PG_IO_LAYOUT_H
#define PG_IO_LAYOUT_H

#include "io/bounds.h"
#include "io/cells.h"
#include "io/options.h"

typedef enum { PG_EDGE_FILE, PG_VERTEX_FILE, PG_VALUE_FILE } pg_role;

/* Places in pg_layout.columns. A vertex or attribute file has the last two. */
enum { PG_SOURCE, PG_TARGET, PG_WEIGHT, PG_ID = 0, PG_VALUE = 1 };
enum { PG_NONE = -1 };

typedef struct {
    pg_role role;
    pg_format format;
    pg_storage storage;
    pg_dialect dialect;
    pg_mark start; /* of the first row */
    uint64_t comments, titles;

    uint64_t header_line; /* of the column names or of the counts; 0 for none */
    uint64_t header_hash; /* of the line of column names */
    size_t header_size;
    bool header_known; /* it cannot be an edge, so a repeat of it is skipped */

    int columns[3]; /* from 0, or PG_NONE; a weight has one only if it is to be read */
    char labels[3][40];
    int width;                   /* cells in a usual row */
    int least_cells, most_cells; /* in any row */
    bool ragged;                 /* there is no header, and the first rows differ in width */
    bool lists_vertices;         /* by its header, such as id,age, it may be no edge list */
    char tag;                    /* DIMACS: the letter that opens an edge */
    bool dictionary;             /* the weight is written as NetworkX does: {'weight': 2} */
    bool weighted;               /* weights are to be read, and the file has them */
    bool numeric;                /* the values of an attribute file are ints or floats */
    bool decimal_comma;          /* in the weights, or in those values */
    bool undirected, skew;

    int64_t vertices, edges; /* as the header declares them, or PG_NONE */
    struct {
        int64_t leading; /* numbers about the vertex itself, before its neighbours */
        bool weights;
        bool dimacs10;  /* whose count of edges may be of both their ends */
        bool one_sided; /* some edge is listed at one end only */
    } metis;

    uint64_t sampled;             /* rows, up to PG_DECIDING_ROWS */
    uint64_t name_row, name_line; /* of the first id among them that is no integer, from 1; or 0 */
    pg_excerpt name;
    bool name_is_whole; /* such as 007 or 7.0 */
} pg_layout;

PG_INLINE bool pg_is_adjacency(pg_format format) {
    return format == PG_FORMAT_METIS || format == PG_FORMAT_PREGEL;
}

PG_INLINE size_t pg_line_limit(pg_format format) {
    return pg_is_adjacency(format) ? PG_LONGEST_LIST : PG_LONGEST_ROW;
}

PG_INLINE bool pg_is_comment_in(pg_format format, pg_span line) {
    if (format == PG_FORMAT_DIMACS) {
        pg_span text = pg_span_trim(line);
        if (text.size > 0 && text.at[0] == 'c') {
            return true;
        }
    }
    return pg_is_comment(line);
}

/* What an entry of an adjacency list adds to a sum that is 0 if each has its mirror image. */
PG_INLINE uint64_t pg_imbalance(int64_t from, int64_t to) {
    uint64_t bits =
        from < to ? (uint64_t)from << 32 | (uint64_t)to : (uint64_t)to << 32 | (uint64_t)from;
    bits *= UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    bits ^= bits >> 29;
    return from < to ? bits : from > to ? -bits : 0;
}

void pg_remember_header(pg_layout *layout, pg_span text);
bool pg_repeats_header(const pg_layout *layout, pg_span text);

/* Opens a message: "FILE:LINE: error: ", or without the line if that is 0. */
void pg_begin_error(pg_buffer *error, const char *path, uint64_t line);
/* The path as messages show it. */
const char *pg_shown_path(const char *path);

#endif
