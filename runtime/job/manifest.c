/* In memory each entry ends in a NUL where the file has a line end, so values are C strings. */
#include "job/manifest.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <xxhash.h>

#define TITLE "palgol checkpoint "
#define LAST_LINE "checksum: %016" PRIx64 "\n"

enum { LAST_LINE_BYTES = 27 };

void pg_manifest_add(pg_buffer *manifest, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    pg_buffer_vprintf(manifest, format, arguments);
    va_end(arguments);
    pg_buffer_put(manifest, "", 1);
}

void pg_manifest_write(const pg_buffer *manifest, pg_buffer *text) {
    size_t start = text->size;
    pg_buffer_printf(text, TITLE "%d\n", PG_CHECKPOINT_VERSION);
    for (const char *entry = NULL; (entry = pg_manifest_next(manifest, entry)) != NULL;) {
        pg_buffer_printf(text, "%s\n", entry);
    }
    pg_buffer_printf(text, LAST_LINE, XXH3_64bits(text->data + start, text->size - start));
}

int pg_manifest_read(pg_buffer *text) {
    if (text->size <= LAST_LINE_BYTES + strlen(TITLE)) {
        return 0;
    }
    size_t size = text->size - LAST_LINE_BYTES;
    char last_line[LAST_LINE_BYTES + 1];
    snprintf(last_line, sizeof last_line, LAST_LINE, XXH3_64bits(text->data, size));
    if (memcmp(text->data + size, last_line, LAST_LINE_BYTES) != 0 ||
        memcmp(text->data, TITLE, strlen(TITLE)) != 0 || text->data[size - 1] != '\n') {
        return 0;
    }
    text->size = size;
    for (size_t i = 0; i < size; i++) {
        if (text->data[i] == '\n') {
            text->data[i] = '\0';
        }
    }
    uint64_t version = 0;
    return pg_manifest_numbers(text->data + strlen(TITLE), &version, 1) && version <= INT32_MAX
               ? (int)version
               : 0;
}

const char *pg_manifest_next(const pg_buffer *manifest, const char *entry) {
    size_t at = entry == NULL ? 0 : (size_t)(entry - manifest->data) + strlen(entry) + 1;
    return at < manifest->size ? manifest->data + at : NULL;
}

const char *pg_manifest_find(const pg_buffer *manifest, const char *key_format, ...) {
    pg_buffer key = {0};
    va_list arguments;
    va_start(arguments, key_format);
    pg_buffer_vprintf(&key, key_format, arguments);
    va_end(arguments);
    pg_buffer_puts(&key, ": ");
    const char *entry = pg_manifest_next(manifest, NULL);
    while (entry != NULL && strncmp(entry, key.data, key.size) != 0) {
        entry = pg_manifest_next(manifest, entry);
    }
    const char *value = entry != NULL ? entry + key.size : NULL;
    pg_buffer_free(&key);
    return value;
}

bool pg_manifest_numbers(const char *value, uint64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        char *end = NULL;
        if (value == NULL || !isdigit((unsigned char)*value)) {
            return false;
        }
        numbers[i] = strtoull(value, &end, 10);
        if (*end != (i + 1 < count ? ' ' : '\0')) {
            return false;
        }
        value = end + 1;
    }
    return true;
}
