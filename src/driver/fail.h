/* How palgolc ends on an error of its own, as opposed to one in a program's text. */
#ifndef DRIVER_FAIL_H
#define DRIVER_FAIL_H

#include "core/fatal.h"

#define FAIL(...) pg_exit(PG_EXIT_FAILURE, 0, "palgolc: error: " __VA_ARGS__)
#define WRONG_CALL(...) pg_exit(PG_EXIT_USAGE, 0, "palgolc: error: " __VA_ARGS__)

#endif
