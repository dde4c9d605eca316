/* Temporary files that are removed if the process exits, or is ended by a signal, first. */
#ifndef PG_IO_CLEANUP_H
#define PG_IO_CLEANUP_H

/* `path` must last until the same pointer is given to pg_cleanup_forget. */
void pg_cleanup_remember(const char *path);
void pg_cleanup_forget(const char *path);
/* For a process that is about to be killed. */
void pg_cleanup_now(void);
/* `last` runs in the handler of such a signal, after the files are gone, and gets the status that
 * a shell would show. */
void pg_cleanup_after_signal(void (*last)(int status));

#endif
