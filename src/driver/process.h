/* Child processes, and the signals that ask palgolc to stop while it has some. */
#ifndef DRIVER_PROCESS_H
#define DRIVER_PROCESS_H

#include "driver/words.h"

/* The descriptors that become the child's standard streams. */
typedef struct {
    int in, out, err;
} Streams;

typedef struct {
    int error;  /* an errno value, if the program could not be started */
    int status; /* as a shell gives it: 128 + N for a death by signal N */
    int signal; /* the last that palgolc was sent meanwhile, and passed on; 0 for none */
} Ending;

/* Between these two, SIGINT, SIGTERM and SIGHUP wait, so that palgolc can tidy up first. Releasing
 * ends palgolc by `signal` unless that is 0, and by any that is waiting. */
void signals_hold(void);
void signals_release(int signal);

/* Runs a command to its end. Signals must be held. */
Ending process_run(Words command, Streams streams);

/* Becomes the command. Returns, with errno set, only if that fails. */
void process_replace(Words command);

#endif
