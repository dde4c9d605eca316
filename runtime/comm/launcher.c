/* The request is the one that MPI_Abort makes, in the text protocol PMI-1. It is written here
 * because MPI may not be called from a signal handler, and is not started for one rank. */
#include "comm/launcher.h"

#include "io/cleanup.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

enum { RELAY_PATIENCE_MS = 5000, KILL_PATIENCE_MS = 2000 };

static int launcher = -1;
static volatile sig_atomic_t signalled;

/* Returns only if the launcher does not act. */
static void ask_to_abort(int status) {
    char request[] = "cmd=abort exitcode=   \n";
    char *end = request + sizeof "cmd=abort exitcode=" - 1;
    for (int place = 100; place > 0; place /= 10) {
        if (status >= place) {
            *end++ = (char)('0' + status / place % 10);
        }
    }
    *end++ = '\n';
    if (send(launcher, request, (size_t)(end - request), MSG_NOSIGNAL) > 0) {
        poll(&(struct pollfd){.fd = launcher, .events = POLLRDHUP}, 1, KILL_PATIENCE_MS);
    }
}

void pg_launcher_start(void) {
    const char *setting = getenv("PMI_FD");
    int descriptor = setting == NULL ? -1 : (int)strtol(setting, NULL, 10);
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (descriptor > STDERR_FILENO &&
        getsockopt(descriptor, SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 &&
        peer.pid == getppid()) {
        launcher = descriptor;
        pg_cleanup_after_signal(ask_to_abort);
    }
}

void pg_launcher_note_signal(void) {
    signalled = 1;
}

/* The launcher drops what it has not read by the time it aborts. */
static void await_relay(void) {
    struct stat facts;
    if (fstat(STDERR_FILENO, &facts) != 0 || !S_ISFIFO(facts.st_mode)) {
        return;
    }
    for (int waited = 0, unread = 0; waited < RELAY_PATIENCE_MS; waited++) {
        if (ioctl(STDERR_FILENO, FIONREAD, &unread) != 0 || unread == 0) {
            return;
        }
        poll(NULL, 0, 1);
    }
}

void pg_launcher_report(int status) {
    if (launcher >= 0 && signalled && status != 0) {
        pg_cleanup_now();
        await_relay();
        ask_to_abort(status);
    }
}
