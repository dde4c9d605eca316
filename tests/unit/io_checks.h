/* Assertions and seeded choices for the tests of runtime/io. */
#ifndef TESTS_IO_CHECKS_H
#define TESTS_IO_CHECKS_H

#include "unit/io_reading.h"

#include <setjmp.h>

#include <cmocka.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* A group's setup: makes a scratch folder the current one. */
int enter_scratch_folder(void **state);

void write_text(const char *path, const char *text);

/* At 1, 2 and 3 ranks. An `expected` that holds "error:" need only start the message. */
void expect_reading(const Input *input, const char *expected);
void expect_summary(const Input *input, const char *expected);

/* Each test program gets the same sequence on every run. */
uint64_t random_bits(void);
size_t random_below(size_t bound);

#endif
