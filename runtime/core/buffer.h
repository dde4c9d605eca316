/* A growing run of bytes, and a cursor that reads one. A zeroed pg_buffer is empty and ready. */
#ifndef PG_CORE_BUFFER_H
#define PG_CORE_BUFFER_H

#include "core/fatal.h"

#include <stdarg.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    char *data; /* a pg_array */
    size_t size, capacity;
} pg_buffer;

void pg_buffer_grow(pg_buffer *buffer, size_t more);

/* Room for `more` bytes at the end, not yet counted in `size`. */
PG_INLINE char *pg_buffer_reserve(pg_buffer *buffer, size_t more) {
    if (PG_UNLIKELY(more >= buffer->capacity - buffer->size)) {
        pg_buffer_grow(buffer, more);
    }
    return buffer->data + buffer->size;
}

/* Adds `more` bytes for the caller to fill. */
PG_INLINE void *pg_buffer_extend(pg_buffer *buffer, size_t more) {
    char *room = pg_buffer_reserve(buffer, more);
    buffer->size += more;
    return room;
}

PG_INLINE void pg_buffer_put(pg_buffer *buffer, const void *bytes, size_t size) {
    if (size > 0) {
        memcpy(pg_buffer_extend(buffer, size), bytes, size);
    }
}

void pg_buffer_puts(pg_buffer *buffer, const char *text);
void pg_buffer_printf(pg_buffer *buffer, const char *format, ...) PG_PRINTF(2, 3);
void pg_buffer_vprintf(pg_buffer *buffer, const char *format, va_list arguments) PG_PRINTF(2, 0);
/* The contents with a NUL after them; good until the buffer next changes. */
const char *pg_buffer_text(pg_buffer *buffer);
void pg_buffer_free(pg_buffer *buffer);

typedef struct {
    const char *at;
    size_t left;
} pg_cursor;

PG_INLINE pg_cursor pg_buffer_cursor(const pg_buffer *buffer) {
    return (pg_cursor){buffer->data, buffer->size};
}

/* The next `size` bytes, in place. Reading past the end is fatal. */
PG_INLINE const void *pg_cursor_take(pg_cursor *cursor, size_t size) {
    if (PG_UNLIKELY(size > cursor->left)) {
        pg_fatal("stored or received data ends early");
    }
    const char *taken = cursor->at;
    if (size > 0) {
        cursor->at += size;
        cursor->left -= size;
    }
    return taken;
}

PG_INLINE void pg_cursor_get(pg_cursor *cursor, void *into, size_t size) {
    if (size > 0) {
        memcpy(into, pg_cursor_take(cursor, size), size);
    }
}

#endif
