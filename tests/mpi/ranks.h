/* Running cmocka tests on every rank of a launch. */
#ifndef TESTS_MPI_RANKS_H
#define TESTS_MPI_RANKS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Starts the ranks, and makes a folder that they share. A failed assertion then aborts, since the
 * other ranks would otherwise wait for this one. */
void ranks_start(int *argc, char ***argv);
/* Removes the folder, and returns `failures`. */
int ranks_stop(int failures);

/* A path in the folder; good until the fourth call after this one. */
const char *ranks_path(const char *name);
/* Collective. Writes rank 0's text to a file in the folder, and returns as ranks_path does. */
const char *ranks_write(const char *name, const char *text);

/* The next of a fixed sequence of numbers below `bound`. */
uint64_t draw(uint64_t *state, uint64_t bound);

#endif
