/* How ranks talk. pg_comm_start and all below it are collective: all ranks call, in one order.
 * If a rank has failed (core/fatal.h), the others end inside their next collective call. */
#ifndef PG_COMM_COMM_H
#define PG_COMM_COMM_H

#include "core/buffer.h"

#include <stdint.h>

/* Only a program that names pg_transport_mpi links MPI; the interpreter passes NULL. */
typedef struct pg_transport pg_transport;
extern const pg_transport pg_transport_mpi;

int pg_rank(void);
int pg_ranks(void);
/* Payload bytes that this rank has sent to other ranks. */
uint64_t pg_bytes_sent(void);
/* An empty buffer for each rank, which the caller releases with pg_rank_buffers_free. */
pg_buffer *pg_rank_buffers(void);
void pg_rank_buffers_free(pg_buffer *buffers);

/* With no transport, or when no launcher started the process, there is one rank. */
void pg_comm_start(const pg_transport *transport, int *argc, char ***argv);
void pg_comm_stop(void);

/* Delivers out[r] to rank r, and replaces in[r] with what rank r sent here. Both arrays have an
 * entry for each rank, this one included. Leaves every out[r] empty. Sizes are unlimited. */
void pg_exchange(pg_buffer *out, pg_buffer *in);

/* No rank goes on until all have come this far without a failure. */
void pg_wait_for_all(void);
/* `all` receives `size` bytes from each rank, in rank order. */
void pg_gather_all(const void *mine, size_t size, void *all);
uint64_t pg_sum_all(uint64_t mine);
uint64_t pg_max_all(uint64_t mine);
/* Replace each of `count` values with its sum, or its bitwise OR, over all ranks. */
void pg_sum_each(uint64_t *values, size_t count);
void pg_or_each(uint64_t *values, size_t count);
/* The sum over the ranks below this one. */
uint64_t pg_sum_below(uint64_t mine);
/* Replaces every other rank's `buffer` with that of `root`. */
void pg_broadcast(int root, pg_buffer *buffer);

/* Replaces `buffer` with those of all ranks, joined in rank order. */
void pg_join_all(pg_buffer *buffer);

#endif
