/* The one way that a job ends on an error.
 *
 * Any rank may call these at any time. Once a transport is running, the failing rank joins the
 * other ranks' next collective call, which tells them; one rank prints, and all exit. */
#ifndef PG_CORE_FATAL_H
#define PG_CORE_FATAL_H

#include <stdint.h>

#define PG_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define PG_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PG_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define PG_INLINE static inline __attribute__((always_inline, unused))

enum { PG_EXIT_FAILURE = 1, PG_EXIT_USAGE = 2 };

/* Prints "error: MESSAGE" and exits with PG_EXIT_FAILURE. */
_Noreturn void pg_fatal(const char *format, ...) PG_PRINTF(1, 2);

/* Prints the message as it is. Where several ranks fail at once, the least `order` is printed,
 * and among equals the lowest rank. pg_fatal has order 0. */
_Noreturn void pg_exit(int status, uint64_t order, const char *format, ...) PG_PRINTF(3, 4);

/* Replaces "print and exit". The handler must not return. NULL restores the default.
 * Returns the handler that was set before. */
typedef void pg_exit_handler(int status, uint64_t order, const char *message);
pg_exit_handler *pg_set_exit_handler(pg_exit_handler *handler);

#endif
