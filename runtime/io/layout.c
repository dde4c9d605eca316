/* What detecting and reading share: how a place is named, and how a header is known again. */
#include "io/layout.h"

#include <inttypes.h>
#include <xxhash.h>

const char *pg_shown_path(const char *path) {
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

void pg_begin_error(pg_buffer *error, const char *path, uint64_t line) {
    pg_buffer_puts(error, pg_shown_path(path));
    if (line > 0) {
        pg_buffer_printf(error, ":%" PRIu64, line);
    }
    pg_buffer_puts(error, ": error: ");
}

void pg_remember_header(pg_layout *layout, pg_span text) {
    layout->header_hash = XXH3_64bits(text.at, text.size);
    layout->header_size = text.size;
}

bool pg_repeats_header(const pg_layout *layout, pg_span text) {
    return text.size == layout->header_size && text.size > 0 &&
           XXH3_64bits(text.at, text.size) == layout->header_hash;
}
