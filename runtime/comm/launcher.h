/* The exit status of a job that was signalled.
 *
 * Once MPICH's launcher has passed a signal on, it takes each rank that it reaps late to have
 * succeeded, so an interrupted job would often end with status 0. Such a job therefore hands its
 * status to the launcher, which kills the ranks that are left and exits with it. */
#ifndef PG_COMM_LAUNCHER_H
#define PG_COMM_LAUNCHER_H

/* From here on, a signal that ends this process is reported. Nothing is without a launcher, or
 * under a script, which would be killed too. */
void pg_launcher_start(void);
/* For the handler of a signal that the job outlives. */
void pg_launcher_note_signal(void);
/* Reports a failure, if a signal has been noted. Call it after the last message, and before the
 * transport stops. */
void pg_launcher_report(int status);

#endif
