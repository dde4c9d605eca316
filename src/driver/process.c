/* A child gets a session of its own, so a signal reaches it by one way only: through palgolc. That
 * matters because mpiexec takes a second SIGINT as an order to kill the ranks outright. Signals are
 * blocked and then awaited, so there is no handler and no race. */
#include "driver/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { CANNOT_START = 127, PATIENCE_SECONDS = 2 };

static sigset_t held, before_holding;

void occupy_standard_streams(void) {
    int descriptor = 0;
    do {
        descriptor = open("/dev/null", O_RDONLY);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    close(descriptor);
}

void signals_hold(void) {
    static const int stoppers[] = {SIGINT, SIGTERM, SIGHUP};
    sigemptyset(&held);
    for (size_t i = 0; i < sizeof stoppers / sizeof *stoppers; i++) {
        struct sigaction action;
        /* What nohup has had ignored stays ignored. */
        if (sigaction(stoppers[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&held, stoppers[i]);
        }
    }
    signal(SIGCHLD, SIG_DFL);
    sigaddset(&held, SIGCHLD);
    sigprocmask(SIG_BLOCK, &held, &before_holding);
}

void signals_release(int signal) {
    sigprocmask(SIG_SETMASK, &before_holding, NULL);
    if (signal != 0) {
        raise(signal);
    }
}

void process_replace(Words command) {
    execvp(command.items[0], (char *const *)command.items);
}

/* `report` closes on exec, so the parent reads from it either nothing or the cause of a failure. */
static _Noreturn void become_child(const Child *child, int report) {
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    signals_release(0);
    dup2(child->in, STDIN_FILENO);
    dup2(child->out, STDOUT_FILENO);
    dup2(child->err, STDERR_FILENO);
    process_replace(child->command);
    int error = errno;
    _exit(write(report, &error, sizeof error) < 0 ? CANNOT_START : 0);
}

/* The wait is bounded, since the launcher may have failed. */
static void await_ranks(const Child *child) {
    struct pollfd answers = {.fd = child->roll_call, .events = POLLIN};
    eventfd_t present = 0, more = 0;
    while (present < (eventfd_t)child->ranks && poll(&answers, 1, PATIENCE_SECONDS * 1000) > 0 &&
           eventfd_read(child->roll_call, &more) == 0) {
        present += more;
    }
}

static Ending await_child(const Child *child, pid_t process) {
    Ending ending = {0};
    int status = 0;
    while (waitpid(process, &status, WNOHANG) == 0) {
        int signal = sigwaitinfo(&held, NULL);
        if (signal > 0 && signal != SIGCHLD) {
            if (ending.signal == 0) {
                await_ranks(child);
            }
            ending.signal = signal;
            /* mpiexec would die of a hang-up, before the ranks could take a checkpoint. */
            kill(-process, signal == SIGHUP ? SIGTERM : signal);
        }
    }
    ending.status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
    return ending;
}

/* A launcher that fails can end before its ranks do. The wait is bounded because a compiler cache
 * or ssh may leave a server running on purpose. */
static void await_orphans(void) {
    sigset_t deaths;
    sigemptyset(&deaths);
    sigaddset(&deaths, SIGCHLD);
    const struct timespec patience = {.tv_sec = PATIENCE_SECONDS};
    pid_t ended = 0;
    do {
        ended = waitpid(-1, NULL, WNOHANG);
    } while (ended > 0 || (ended == 0 && sigtimedwait(&deaths, NULL, &patience) > 0));
}

Ending process_run(const Child *child) {
    int report[2];
    if (pipe2(report, O_CLOEXEC) != 0) {
        return (Ending){.error = errno, .status = CANNOT_START};
    }
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t process = fork();
    if (process == 0) {
        become_child(child, report[1]);
    }
    int error = process < 0 ? errno : 0;
    close(report[1]);
    bool started = process > 0 && read(report[0], &error, sizeof error) == 0;
    close(report[0]);
    Ending ending =
        started ? await_child(child, process) : (Ending){.error = error, .status = CANNOT_START};
    if (ending.status != 0 || ending.signal != 0) {
        await_orphans();
    }
    if (child->ranks > 0) {
        eventfd_read(child->roll_call, &(eventfd_t){0}); /* empties it for another attempt */
    }
    return ending;
}
