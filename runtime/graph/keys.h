/* Lists of keys. A key is an id as bytes that order as the ids do: a name is its own key, and an
 * integer's is its eight bytes, the highest first, with the sign flipped. */
#ifndef PG_GRAPH_KEYS_H
#define PG_GRAPH_KEYS_H

#include "core/buffer.h"
#include "io/span.h"

#include <stdint.h>

/* Eight bytes can be read from any place in a key, even its end. */
typedef pg_span pg_key;

/* A zeroed list is empty and ready. */
typedef struct {
    pg_buffer text;
    pg_buffer ends; /* of uint64_t: where each key ends in `text` */
} pg_keys;

PG_INLINE size_t pg_keys_count(const pg_keys *keys) {
    return keys->ends.size / sizeof(uint64_t);
}

/* Good until the list next changes. */
PG_INLINE pg_key pg_keys_at(const pg_keys *keys, size_t index) {
    const uint64_t *ends = (const uint64_t *)keys->ends.data;
    uint64_t start = index > 0 ? ends[index - 1] : 0;
    return (pg_key){keys->text.data + start, ends[index] - start};
}

/* Appends a key to any buffer; short ones take a single move. */
PG_INLINE void pg_key_put(pg_buffer *out, pg_key key) {
    char *room = pg_buffer_extend(out, key.size);
    if (key.size <= sizeof(uint64_t)) {
        memcpy(room, key.at, sizeof(uint64_t));
    } else {
        memcpy(room, key.at, key.size);
    }
}

PG_INLINE void pg_keys_add(pg_keys *keys, pg_key key) {
    pg_key_put(&keys->text, key);
    *(uint64_t *)pg_buffer_extend(&keys->ends, sizeof(uint64_t)) = keys->text.size;
}

/* For text that cannot be read past its end. */
void pg_keys_add_text(pg_keys *keys, pg_span text);
void pg_keys_clear(pg_keys *keys);
void pg_keys_free(pg_keys *keys);

/* The form in which keys travel. */
PG_INLINE void pg_key_pack(pg_buffer *out, pg_key key) {
    uint32_t size = (uint32_t)key.size;
    pg_buffer_put(out, &size, sizeof size);
    pg_key_put(out, key);
}

PG_INLINE pg_key pg_key_unpack(pg_cursor *in) {
    uint32_t size = 0;
    pg_cursor_get(in, &size, sizeof size);
    return (pg_key){pg_cursor_take(in, size), size};
}

/* Adds every key of a buffer that holds nothing else. */
void pg_keys_unpack(pg_keys *keys, const pg_buffer *packed);

PG_INLINE uint64_t pg_big_endian(uint64_t word) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(word) : word;
}

/* Up to eight bytes from `offset`, as a number that orders as they do; zeros pad it. */
PG_INLINE uint64_t pg_key_word(pg_key key, size_t offset) {
    uint64_t word = 0;
    memcpy(&word, key.at + offset, sizeof word);
    size_t left = key.size - offset;
    return pg_big_endian(word) & (left >= sizeof word ? UINT64_MAX : ~(UINT64_MAX >> (8 * left)));
}

PG_INLINE int pg_key_compare(pg_key a, pg_key b) {
    uint64_t first = pg_key_word(a, 0);
    uint64_t second = pg_key_word(b, 0);
    if (first != second) {
        return first < second ? -1 : 1;
    }
    size_t common = a.size < b.size ? a.size : b.size;
    int order = common > sizeof first ? memcmp(a.at, b.at, common) : 0;
    return order != 0 ? order : (a.size > b.size) - (a.size < b.size);
}

/* The key lives in `storage`. */
PG_INLINE pg_key pg_integer_key(int64_t id, uint64_t storage[2]) {
    storage[0] = pg_big_endian((uint64_t)id ^ (uint64_t)INT64_MIN);
    storage[1] = 0;
    return (pg_key){(const char *)storage, sizeof *storage};
}

PG_INLINE int64_t pg_key_integer(pg_key key) {
    return (int64_t)(pg_key_word(key, 0) ^ (uint64_t)INT64_MIN);
}

/* A bijection whose every output bit depends on every input bit. */
PG_INLINE uint64_t pg_scramble(uint64_t bits) {
    bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93U;
    bits = (bits ^ (bits >> 32)) * 0xd6e8feb86659fd93U;
    return bits ^ (bits >> 32);
}

/* The same on every machine and in every release: random() and checkpoints depend on it. */
uint64_t pg_key_hash(pg_key key);

/* The indices of the keys in ascending order of key, as a pg_array for the caller to release. */
uint32_t *pg_keys_order(const pg_keys *keys);
/* How many keys of an ascending list are at most `key`. */
size_t pg_keys_up_to(const pg_keys *keys, pg_key key);

#endif
