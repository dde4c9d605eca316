/* A failed expectation prints the file too, since most come from a table of cases. */
#include "unit/io_checks.h"

#include <stdio.h>
#include <unistd.h>

int enter_scratch_folder(void **state) {
    (void)state;
    return chdir(make_scratch_folder());
}

void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

static void print_start_of(const char *path) {
    char text[400] = {0};
    FILE *file = path != NULL ? fopen(path, "rb") : NULL;
    if (file != NULL) {
        print_error("%s holds:\n%.*s\n", path, (int)fread(text, 1, sizeof text, file), text);
        fclose(file);
    }
}

void expect_reading(const Input *input, const char *expected) {
    const size_t compared = strstr(expected, "error:") != NULL ? strlen(expected) : SIZE_MAX;
    for (int ranks = 1; ranks <= 3; ranks++) {
        Reading reading = read_input(input, ranks);
        if (strncmp(pg_buffer_text(&reading.text), expected, compared) != 0) {
            print_start_of(input->paths[0]);
            fail_msg("at %d ranks: %.600s\nexpected: %.600s", ranks, reading.text.data, expected);
        }
        free_reading(&reading);
    }
}

void expect_summary(const Input *input, const char *expected) {
    Reading reading = read_input(input, 2);
    assert_string_equal(pg_buffer_text(reading.valid ? &reading.summary : &reading.text), expected);
    free_reading(&reading);
}

uint64_t random_bits(void) {
    static uint64_t state = 20260101;
    uint64_t bits = state += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return bits ^ bits >> 32;
}

size_t random_below(size_t bound) {
    return (size_t)(random_bits() % bound);
}
