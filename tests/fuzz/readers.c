/* Besides what the sanitizers see, the oracle is the readers' main promise: the same rows, summary
 * or error wherever ranks and blocks cut the file. */
#include "fuzz/readers.h"

#include <stdio.h>
#include <stdlib.h>

unsigned choices_of(const uint8_t *data, size_t size) {
    return size > 0 ? data[size - 1] ^ (unsigned)'\n' : 0;
}

const char *file_with(const uint8_t *data, size_t size) {
    static char path[4200];
    if (path[0] == '\0') {
        snprintf(path, sizeof path, "%s/input", make_scratch_folder());
    }
    write_bytes(path, data, size);
    return path;
}

void check_agreement(Input input, size_t size) {
    input.options.block_bytes = size + 1;
    Reading whole = read_input(&input, 1);
    input.options.block_bytes = size % 4 == 0 ? 1 : 7 + size / 16;
    Reading cut = read_input(&input, 1 + (int)(size % 3));
    if (!same_reading(&whole, &cut)) {
        fprintf(stderr, "whole: %s\n%scut: %s\n%s", pg_buffer_text(&whole.text),
                pg_buffer_text(&whole.summary), pg_buffer_text(&cut.text),
                pg_buffer_text(&cut.summary));
        abort();
    }
    free_reading(&whole);
    free_reading(&cut);
}

int fuzz_format(const uint8_t *data, size_t size, pg_format format) {
    static const char *const columns[] = {NULL, "2,1", "1,3,2", "a,b,w"};
    const unsigned choices = choices_of(data, size);
    const pg_read_options options = {.format = format,
                                     .weights = (choices & 1) == 0,
                                     .keep_duplicates = (choices & 2) != 0,
                                     .header = (pg_header_choice)((choices >> 2) % 4 % 3),
                                     .ids = (pg_id_choice)((choices >> 4) % 4 % 3),
                                     .columns = columns[choices >> 6]};
    check_agreement((Input){.paths = {file_with(data, size)}, .options = options}, size);
    return 0;
}
