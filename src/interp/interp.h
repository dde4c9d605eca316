/* The reference interpreter: what a program means, in plain sequential code. */
#ifndef INTERP_INTERP_H
#define INTERP_INTERP_H

#include "sema/tree.h"

/* Runs the program as a job of one rank, with a job's command line (argv[0] is its name), and
 * returns the exit status. An `extern` is looked up among the shared objects that the process has
 * opened with RTLD_GLOBAL, and then in the C library. */
int interpret(const Program *program, int argc, char **argv);

#endif
