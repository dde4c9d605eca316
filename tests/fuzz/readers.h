/* What the fuzz targets of the readers share. */
#ifndef TESTS_FUZZ_READERS_H
#define TESTS_FUZZ_READERS_H

#include "unit/io_reading.h"

/* The choices that a target makes come from the last byte, and are all 0 for a line feed, so
 * ordinary files serve as seeds. */
unsigned choices_of(const uint8_t *data, size_t size);

/* Writes the data to a file, and returns its path. */
const char *file_with(const uint8_t *data, size_t size);

/* Aborts unless one rank with one block agrees with several ranks and small blocks. With blocks of
 * one byte, nearly every row takes the general parser instead of the fast one. */
void check_agreement(Input input, size_t size);

int fuzz_format(const uint8_t *data, size_t size, pg_format format);

#endif
