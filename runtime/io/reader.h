/* Reading graph files and attribute files, each rank its own share.
 *
 * All ranks open a reader, each takes batches until there are none, and all finish. Opening and
 * finishing are collective; taking a batch is not. A fault in the input only ends a rank's batches
 * early: pg_reader_finish then reports the first fault in the order of the input, in the same
 * words on every rank and at any number of ranks. Errors are appended to `error` as one whole
 * message, "FILE:LINE: error: ...", with no line end.
 *
 * Plain files are cut into byte ranges. A compressed or UTF-16 file goes whole to one rank, and a
 * pipe to rank 0, so a rank's share may be anything from nothing to all. */
#ifndef PG_IO_READER_H
#define PG_IO_READER_H

#include "io/options.h"
#include "io/span.h"
#include "value/value.h"

/* The ranks that read together. */
typedef struct {
    int rank, ranks;
    /* Replaces the buffer with those of all ranks, joined in rank order. Unused by one rank. */
    void (*join_all)(pg_buffer *buffer);
} pg_team;

typedef struct pg_reader pg_reader;

/* Known once the reader is open, and the same on every rank. */
typedef struct {
    bool named;      /* ids are names */
    bool undirected; /* each edge stands for its mirror image too, which the batches leave out */
    bool skew;       /* undirected, and the mirror image has the negated weight */
    bool weighted;   /* weights were asked for and some file has them */
    /* The integer ids 1 to this all exist, and the batches do not list them. It is at most
     * PG_MAX_VERTICES, and only a header's word until pg_reader_finish has succeeded. */
    int64_t declared_vertices;
    uint64_t bytes; /* of the files as stored; a pipe counts as 0 */
} pg_input_facts;

enum { PG_BATCH_ROWS = 4096 };

/* Integers or names, as pg_input_facts.named says. 16 bytes can be read past a name's end. */
typedef struct {
    int64_t *numbers;
    pg_span *names;
} pg_id_column;

/* The reader owns the arrays and the text. The caller may overwrite the arrays; both last until
 * the next call. Each count is at most PG_BATCH_ROWS, and may be 0. */
typedef struct {
    size_t edges;
    pg_id_column source, target;
    double *weights; /* NULL unless pg_input_facts.weighted; never a NaN or -0 */

    size_t vertices; /* that exist even without an edge; in an attribute file, its rows */
    pg_id_column vertex;
    pg_span *values;  /* attribute files: each row's text for pg_parse_value */
    uint64_t *places; /* attribute files: ascending in the order of the input, over all ranks */
} pg_batch;

/* `paths` are files, folders of parts, or "-". `vertices` is a vertex file or NULL; x.v beside x.e
 * is added. NULL on an error. The caller releases the reader with pg_reader_close. */
pg_reader *pg_reader_open_graph(const pg_team *team, int path_count, const char *const *paths,
                                const char *vertices, const pg_read_options *options,
                                pg_buffer *error);

/* A file or folder of "id value" rows for the field `field`, in a graph whose ids are `named` or
 * not. Where a header has a column of the field's name, that column is read. */
pg_reader *pg_reader_open_values(const pg_team *team, const char *path, const char *field,
                                 const pg_type *type, bool named, pg_buffer *error);

const pg_input_facts *pg_reader_facts(const pg_reader *reader);

/* This rank's next batch, or NULL after the last. */
pg_batch *pg_reader_next(pg_reader *reader);

/* Call it once pg_reader_next has returned NULL. False on a fault in any rank's share, or a count
 * that disagrees with a file's header. */
bool pg_reader_finish(pg_reader *reader, pg_buffer *error);

/* After pg_reader_finish has succeeded, on any rank: append what was detected, in whole lines, and
 * "FILE:LINE" for a place from any rank's batch. */
void pg_reader_describe(const pg_reader *reader, pg_buffer *out);
void pg_reader_locate(const pg_reader *reader, uint64_t place, pg_buffer *out);

void pg_reader_close(pg_reader *reader);

#endif
