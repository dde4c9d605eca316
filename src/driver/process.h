/* Child processes, and the signals that ask palgolc to stop while it has some. */
#ifndef DRIVER_PROCESS_H
#define DRIVER_PROCESS_H

#include "driver/words.h"

typedef struct {
    Words command;
    int in, out, err; /* the descriptors that become its standard streams */
    /* mpiexec hangs on a signal that comes before its ranks have started. So one is passed on only
     * when `ranks` have each added 1 to the non-blocking eventfd `roll_call`. */
    int ranks, roll_call;
} Child;

enum { SIGNALLED = 128 };

typedef struct {
    int error;  /* an errno value, if the program could not be started */
    int status; /* as a shell gives it: SIGNALLED + N for a death by signal N */
    int signal; /* the last that palgolc was sent meanwhile, and passed on; 0 for none */
} Ending;

/* Fills any closed standard stream, so that no file that is opened later takes its place. */
void occupy_standard_streams(void);

/* Between these two, SIGINT, SIGTERM and SIGHUP wait, so that palgolc can tidy up first. Releasing
 * ends palgolc by `signal` unless that is 0, and by any that is waiting. */
void signals_hold(void);
void signals_release(int signal);

/* Runs a child to its end. Signals must be held. */
Ending process_run(const Child *child);

/* Becomes the command. Returns, with errno set, only if that fails. */
void process_replace(Words command);

#endif
