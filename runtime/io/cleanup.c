/* A fixed table of atomic pointers, which a signal handler can walk at any moment. Only signals
 * that would end the process anyway are caught, and they still end it. */
#include "io/cleanup.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

enum { SLOTS = 16, SIGNALLED = 128 };

static _Atomic(const char *) paths[SLOTS];
static void (*_Atomic after_signal)(int status);

void pg_cleanup_now(void) {
    for (int i = 0; i < SLOTS; i++) {
        const char *path = atomic_exchange(&paths[i], NULL);
        if (path != NULL) {
            unlink(path);
        }
    }
}

static void on_signal(int number) {
    pg_cleanup_now();
    void (*last)(int status) = after_signal;
    if (last != NULL) {
        last(SIGNALLED + number);
    }
    raise(number);
}

static void catch_endings(void) {
    static atomic_flag registered = ATOMIC_FLAG_INIT;
    if (!atomic_flag_test_and_set(&registered)) {
        atexit(pg_cleanup_now);
    }
    static const int endings[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        struct sigaction action;
        if (sigaction(endings[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action = (struct sigaction){.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
            sigaction(endings[i], &action, NULL);
        }
    }
}

static void replace(const char *old, const char *new) {
    for (int i = 0; i < SLOTS; i++) {
        const char *expected = old;
        if (atomic_compare_exchange_strong(&paths[i], &expected, new)) {
            return;
        }
    }
}

void pg_cleanup_remember(const char *path) {
    catch_endings();
    replace(NULL, path);
}

void pg_cleanup_forget(const char *path) {
    replace(path, NULL);
}

void pg_cleanup_after_signal(void (*last)(int status)) {
    after_signal = last;
    catch_endings();
}
