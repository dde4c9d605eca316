/* One rank's file in a checkpoint: the columns of a range of vertices.
 *
 * Each column in turn is cut into blocks of 16,384 vertices. A block is its size and its checksum,
 * 8 bytes each, and then the encoded values. A job with other ranges reads just the blocks that it
 * needs, so neither writing nor reading holds more than a block in memory. */
#ifndef PG_JOB_PART_H
#define PG_JOB_PART_H

#include "graph/graph.h"

typedef struct {
    const char *path;
    uint64_t salt; /* of its checkpoint, so that a block from another one fails its checksum */
    pg_vertex first, end; /* the vertices that the file holds */
    size_t column_count;
    pg_column *const *columns; /* of the graph's own vertices; in reading, NULL passes over one */
} pg_part;

/* Creates the file and makes it durable. False on failure, with errno set. */
bool pg_part_write(const pg_part *part);

/* Fills in those of the graph's own vertices that the file holds. Returns NULL, or what is wrong.
 */
const char *pg_part_read(const pg_part *part, const pg_graph *graph);

#endif
