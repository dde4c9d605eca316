/* Many bytes at a time: masks of the bytes in a class, and decimal digits eight to a word.
 * SSE2 makes the masks on x86-64, and word arithmetic anywhere else. */
#ifndef PG_IO_WORDS_H
#define PG_IO_WORDS_H

#include "core/fatal.h"

#include <string.h>

#define PG_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

/* Words hold the first byte of their text lowest, on any processor. */
PG_INLINE uint64_t pg_little_endian(uint64_t word) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

PG_INLINE uint64_t pg_word_load(const char *at) {
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    return pg_little_endian(word);
}

PG_INLINE void pg_word_store(char *at, uint64_t word) {
    word = pg_little_endian(word);
    memcpy(at, &word, sizeof word);
}

/* The value of the first `count` bytes, 1 to 8 digits. */
PG_INLINE uint64_t pg_word_value(uint64_t word, unsigned count) {
    word = (word << (64 - 8 * count)) & PG_EACH_BYTE(0x0f);
    word = ((word * (10 << 8 | 1)) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = ((word * (100 << 16 | 1)) >> 16) & UINT64_C(0x0000ffff0000ffff);
    return (word * (UINT64_C(10000) << 32 | 1)) >> 32;
}

/* The eight digits of a number below 10^8, as the values 0 to 9. */
PG_INLINE uint64_t pg_word_digits(uint32_t number) {
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = ((fours * 10486) >> 20) & UINT64_C(0x0000007f0000007f);
    uint64_t pairs = hundreds | (fours - hundreds * 100) << 16;
    uint64_t tens = ((pairs * 103) >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (pairs - tens * 10) << 8;
}

/* Bit i says whether byte i lies between `least` and `most`, which are ASCII. */
PG_INLINE uint32_t pg_word_between(uint64_t word, char least, char most) {
    uint64_t low = word & PG_EACH_BYTE(0x7f);
    uint64_t inside = (low + PG_EACH_BYTE(0x80 - least)) & ~(low + PG_EACH_BYTE(0x7f - most));
    return (uint32_t)(((inside & ~word & PG_EACH_BYTE(0x80)) * UINT64_C(0x0002040810204081)) >> 56);
}

/* The masks below are of the 16 bytes from `at`. */
#if defined(__x86_64__) && !defined(PG_NO_VECTORS)
#include <emmintrin.h>

PG_INLINE uint32_t pg_mask_between(const char *at, char least, char most) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)at);
    __m128i raised = _mm_add_epi8(bytes, _mm_set1_epi8((char)(0x7f - most)));
    __m128i bound = _mm_set1_epi8((char)(0x7e - most + least));
    return (uint32_t)_mm_movemask_epi8(_mm_cmpgt_epi8(raised, bound));
}

PG_INLINE uint32_t pg_mask_either(const char *at, char one, char other) {
    __m128i bytes = _mm_loadu_si128((const __m128i *)at);
    return (uint32_t)_mm_movemask_epi8(_mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(one)),
                                                    _mm_cmpeq_epi8(bytes, _mm_set1_epi8(other))));
}

/* As pg_word_value, for two words at once. */
PG_INLINE void pg_word_values(const uint64_t words[2], const unsigned counts[2],
                              uint64_t values[2]) {
    __m128i digits = _mm_set_epi64x((int64_t)(words[1] << (64 - 8 * counts[1])),
                                    (int64_t)(words[0] << (64 - 8 * counts[0])));
    digits = _mm_and_si128(digits, _mm_set1_epi8(0x0f));
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    __m128i fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
    __m128i eights = _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10000));
    uint64_t both = (uint64_t)_mm_cvtsi128_si64(eights);
    values[0] = (uint32_t)both;
    values[1] = both >> 32;
}
#else
PG_INLINE void pg_word_values(const uint64_t words[2], const unsigned counts[2],
                              uint64_t values[2]) {
    values[0] = pg_word_value(words[0], counts[0]);
    values[1] = pg_word_value(words[1], counts[1]);
}

PG_INLINE uint32_t pg_mask_between(const char *at, char least, char most) {
    return pg_word_between(pg_word_load(at), least, most) |
           pg_word_between(pg_word_load(at + 8), least, most) << 8;
}

PG_INLINE uint32_t pg_mask_either(const char *at, char one, char other) {
    return pg_mask_between(at, one, one) | pg_mask_between(at, other, other);
}
#endif

/* The first of two characters before `end`, or else `end`. Reads up to 15 bytes past it. */
PG_INLINE const char *pg_find_either(const char *at, const char *end, char one, char other) {
    for (; at < end; at += 16) {
        uint32_t found = pg_mask_either(at, one, other);
        if (found != 0) {
            at += __builtin_ctz(found);
            break;
        }
    }
    return at < end ? at : end;
}

#endif
