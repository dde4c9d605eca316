#include "core/buffer.h"

#include "core/memory.h"

#include <stdio.h>

void pg_buffer_grow(pg_buffer *buffer, size_t more) {
    size_t needed = buffer->size + more + 1;
    size_t roomy = buffer->capacity + buffer->capacity / 2 + 256;
    buffer->capacity = needed > roomy ? needed : roomy;
    buffer->data = pg_array_resize(buffer->data, buffer->capacity, 1);
}

void pg_buffer_puts(pg_buffer *buffer, const char *text) {
    pg_buffer_put(buffer, text, strlen(text));
}

void pg_buffer_vprintf(pg_buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again);
    va_end(again);
    vsnprintf(pg_buffer_reserve(buffer, size + 1), size + 1, format, arguments);
    buffer->size += size;
}

void pg_buffer_printf(pg_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

const char *pg_buffer_text(pg_buffer *buffer) {
    *pg_buffer_reserve(buffer, 1) = '\0';
    return buffer->data;
}

void pg_buffer_free(pg_buffer *buffer) {
    pg_array_free(buffer->data);
    *buffer = (pg_buffer){0};
}
