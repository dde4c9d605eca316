/* Temporary files that are removed if the process exits, or is ended by a signal, first. */
#ifndef PG_IO_CLEANUP_H
#define PG_IO_CLEANUP_H

/* `path` must last until the same pointer is given to pg_cleanup_forget. */
void pg_cleanup_remember(const char *path);
void pg_cleanup_forget(const char *path);

#endif
