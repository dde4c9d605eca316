/* Bits travel in the order of positions, so a whole frontier costs a bit for each mirror. */
#include "engine/relax_mail.h"

#include "core/memory.h"

pg_buffer *pg_relax_to(int rank, pg_relax_channel channel) {
    return pg_mail_to(rank, pg_relax.loop->channel + (int)channel);
}

pg_cursor pg_relax_from(int rank, pg_relax_channel channel) {
    return pg_mail_from(rank, pg_relax.loop->channel + (int)channel);
}

void pg_relax_tell_all(pg_relax_channel channel, const void *bytes, size_t size) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_buffer_put(pg_relax_to(rank, channel), bytes, size);
    }
}

void pg_relax_open_offers(pg_buffer **letters) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        letters[rank] = pg_relax_to(rank, PG_RELAX_OFFERS);
    }
}

void *pg_by_slot(size_t size) {
    char *array = pg_array((size_t)((int64_t)pg.graph.high - pg.graph.low), size);
    return array - pg.graph.low * (ptrdiff_t)size;
}

void pg_by_slot_free(void *array, size_t size) {
    if (array != NULL) {
        pg_array_free((char *)array + pg.graph.low * (ptrdiff_t)size);
    }
}

void pg_tally_post(pg_tally tally) {
    pg_relax_tell_all(PG_RELAX_TALLIES, &tally, sizeof tally);
}

pg_tally pg_tally_receive(void) {
    pg_tally all = {.least = PG_NO_BUCKET};
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor letter = pg_relax_from(rank, PG_RELAX_TALLIES);
        const pg_tally *theirs = pg_cursor_take(&letter, sizeof *theirs);
        all.least = theirs->least < all.least ? theirs->least : all.least;
        for (int i = 0; i < PG_TALLY_SUMS; i++) {
            all.sums[i] += theirs->sums[i];
        }
    }
    return all;
}

uint64_t *pg_slot_bits(void) {
    int first = pg.graph.low >> 6, last = pg.graph.high >> 6;
    uint64_t *words = pg_array((size_t)(last - first) + 2, sizeof *words);
    return words - first;
}

void pg_slot_bits_free(uint64_t *bits) {
    if (bits != NULL) {
        pg_array_free(bits + (pg.graph.low >> 6));
    }
}

/* The 64 bits from a slot on, as far as they lie before `end`. */
static uint64_t word_at(const uint64_t *bits, int64_t slot, int64_t end) {
    const uint64_t *pair = bits + (slot >> 6);
    uint64_t word = pair[0] >> (slot & 63) | pair[1] << 1 << (63 - (slot & 63));
    return end - slot < 64 ? word & (((uint64_t)1 << (end - slot)) - 1) : word;
}

static void add_word(uint64_t *bits, int64_t slot, uint64_t word) {
    uint64_t *pair = bits + (slot >> 6);
    pair[0] |= word << (slot & 63);
    pair[1] |= word >> 1 >> (63 - (slot & 63));
}

static void put_word(pg_buffer *letter, uint64_t word) {
    pg_buffer_put(letter, &word, sizeof word);
    pg.counters.messages += (uint64_t)__builtin_popcountll(word);
}

void pg_bits_publish(const uint64_t *bits) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_buffer *letter = pg_relax_to(rank, PG_RELAX_BITS);
        const pg_slot *exports = pg.graph.exports;
        size_t end = pg.graph.export_bounds[rank + 1];
        for (size_t first = pg.graph.export_bounds[rank]; first < end; first += 64) {
            uint64_t word = 0;
            for (size_t i = end - first < 64 ? end : first + 64; i-- > first;) {
                word = 2 * word + pg_slot_bit(bits, exports[i]);
            }
            put_word(letter, word);
        }
    }
}

void pg_bits_learn(uint64_t *bits) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor letter = pg_relax_from(rank, PG_RELAX_BITS);
        for (int64_t slot = pg.graph.slot_bounds[rank]; letter.left > 0; slot += 64) {
            add_word(bits, slot, *(const uint64_t *)pg_cursor_take(&letter, sizeof(uint64_t)));
        }
    }
}

void pg_bits_report(const uint64_t *bits, uint64_t *told) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_buffer *letter = pg_relax_to(rank, PG_RELAX_BITS);
        int64_t end = pg.graph.slot_bounds[rank + 1];
        for (int64_t slot = pg.graph.slot_bounds[rank]; rank != pg.rank && slot < end; slot += 64) {
            uint64_t word = word_at(bits, slot, end) & ~word_at(told, slot, end);
            add_word(told, slot, word);
            put_word(letter, word);
        }
    }
}

void pg_bits_collect(uint64_t *bits) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_cursor letter = pg_relax_from(rank, PG_RELAX_BITS);
        for (size_t position = 0; letter.left > 0; position += 64) {
            uint64_t word = *(const uint64_t *)pg_cursor_take(&letter, sizeof word);
            for (; word != 0; word &= word - 1) {
                pg_set_slot_bit(bits, pg_exports_to(rank)[position + __builtin_ctzll(word)]);
            }
        }
    }
}
