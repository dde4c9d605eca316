#include "core/fatal.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Messages are built without allocating, since running out of memory is one of them. */
enum { MESSAGE_BYTES = 8192 };

static pg_exit_handler *exit_handler;

pg_exit_handler *pg_set_exit_handler(pg_exit_handler *handler) {
    pg_exit_handler *replaced = exit_handler;
    exit_handler = handler;
    return replaced;
}

void pg_exit(int status, uint64_t order, const char *format, ...) {
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (exit_handler != NULL) {
        exit_handler(status, order, message);
    }
    if (message[0] != '\0') {
        fprintf(stderr, "%s\n", message);
    }
    exit(status);
}

void pg_fatal(const char *format, ...) {
    char message[MESSAGE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    pg_exit(PG_EXIT_FAILURE, 0, "error: %s", message);
}
