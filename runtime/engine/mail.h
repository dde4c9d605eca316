/* The one exchange of a superstep. Channels post sections into a shared letter for each rank, and
 * read theirs in the next superstep. A section that nobody reads is dropped, which is what lets a
 * fused loop send ahead of its test. */
#ifndef PG_ENGINE_MAIL_H
#define PG_ENGINE_MAIL_H

#include "core/buffer.h"

#include <stdint.h>

/* Starts the channel's section for a rank, this one included, and returns the buffer to append
 * to. The section begins 8-byte aligned, and ends when the next one for that rank begins. */
pg_buffer *pg_mail_to(int rank, int channel);

/* The section that a rank sent on the channel in the last exchange; empty if it sent none. */
pg_cursor pg_mail_from(int rank, int channel);

/* Collective. Returns the OR of every rank's `flags`, which lets a job agree on a checkpoint or a
 * signal at no extra cost. */
uint32_t pg_mail_exchange(uint32_t flags);

/* Releases the room of large letters that have been sent, before their like is unpacked. */
void pg_mail_trim(void);

void pg_mail_start(void);
void pg_mail_stop(void);

#endif
