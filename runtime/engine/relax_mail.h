/* What the kernels of a reordered loop say to each other. A mirror is named to its owner by its
 * position among the mirrors of that rank, which both sides know from the load. */
#ifndef PG_ENGINE_RELAX_MAIL_H
#define PG_ENGINE_RELAX_MAIL_H

#include "engine/mail.h"
#include "engine/relax.h"

typedef enum {
    PG_RELAX_COPIES,
    PG_RELAX_SURVEYS,
    PG_RELAX_TALLIES,
    PG_RELAX_OFFERS,
    PG_RELAX_BITS
} pg_relax_channel;

pg_buffer *pg_relax_to(int rank, pg_relax_channel channel);
pg_cursor pg_relax_from(int rank, pg_relax_channel channel);
void pg_relax_tell_all(pg_relax_channel channel, const void *bytes, size_t size);
/* Opens each rank's section for offers. `letters` has room for a pointer for each rank. */
void pg_relax_open_offers(pg_buffer **letters);

PG_INLINE int pg_mirror_home(pg_slot mirror) {
    const pg_graph by_slot = {.bounds = pg.graph.slot_bounds};
    return pg_owner(&by_slot, pg.ranks, mirror);
}

/* The own slots that a rank mirrors, by position. */
PG_INLINE const pg_slot *pg_exports_to(int rank) {
    return pg.graph.exports + pg.graph.export_bounds[rank];
}

/* A zeroed array by slot. pg_by_slot_free accepts NULL. */
void *pg_by_slot(size_t size);
void pg_by_slot_free(void *array, size_t size);

#define PG_NO_BUCKET UINT64_MAX

enum { PG_TALLY_SUMS = 4 };

/* How a rank stands at the end of a superstep. */
typedef struct {
    uint64_t least; /* the best bucket that waits here or was sent from here */
    uint64_t sums[PG_TALLY_SUMS];
} pg_tally;

void pg_tally_post(pg_tally tally);
pg_tally pg_tally_receive(void);

/* A bit for each slot. Slot 0 begins word 0, so the words of lower mirrors have negative indices.
 */
uint64_t *pg_slot_bits(void);
void pg_slot_bits_free(uint64_t *bits);

PG_INLINE bool pg_slot_bit(const uint64_t *bits, pg_slot slot) {
    return (bits[slot >> 6] >> (slot & 63) & 1) != 0;
}

PG_INLINE void pg_set_slot_bit(uint64_t *bits, pg_slot slot) {
    bits[slot >> 6] |= (uint64_t)1 << (slot & 63);
}

/* From owners to mirrors. What is received is added to `bits`. */
void pg_bits_publish(const uint64_t *bits);
void pg_bits_learn(uint64_t *bits);
/* From mirrors to owners: those that are in `bits` and not yet in `told`, which they join. */
void pg_bits_report(const uint64_t *bits, uint64_t *told);
void pg_bits_collect(uint64_t *bits);

#endif
