/* A job starts in one of three ways.
 *
 * One rank needs no launcher. Several ranks on this machine start under MPICH's, but are handed
 * palgolc's own standard streams: the launcher's relay hides the terminal, gives up on a large
 * input, and mixes its own notices into the results. Where the user or a batch system decides how
 * ranks start, they may be on other hosts, and the launcher gets a plain command line. */
#include "driver/launch.h"

#include "build_config.h"
#include "driver/fail.h"
#include "driver/files.h"
#include "driver/process.h"
#include "driver/ranks.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <unistd.h>

#define AS_RANK "--as-rank"
/* Goes before each argument of such a rank, since the launcher takes ":" for its own. */
#define GUARD "+"

/* Places in such a rank's command line. */
enum { STREAM_COUNT = 3, STREAMS_AT = 2, ROLL_CALL_AT = STREAMS_AT + STREAM_COUNT, JOB_AT };
enum { FIRST_SPARE_DESCRIPTOR = 10, COPY_BYTES = 1 << 20 };

static bool may_span_hosts(void) {
    static const char *const signs[] = {
        "MPIEXEC",      "HYDRA_HOST_FILE", "HYDRA_CONFIG_FILE", "HYDRA_LAUNCHER", "SLURM_JOB_ID",
        "PBS_NODEFILE", "LSB_MCPU_HOSTS",  "PE_HOSTFILE",       "LOADL_HOSTFILE",
    };
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        if (setting(signs[i]) != NULL) {
            return true;
        }
    }
    return false;
}

/* A copy of a descriptor that the launcher leaves alone and the ranks inherit. */
static const char *handed_down(pg_arena *arena, int descriptor) {
    int copy = fcntl(descriptor, F_DUPFD, FIRST_SPARE_DESCRIPTOR);
    if (copy < 0) {
        FAIL("cannot hand the standard streams to the job: %s", strerror(errno));
    }
    return pg_arena_printf(arena, "%d", copy);
}

static void start_through_palgolc(pg_arena *arena, Child *plan, int ranks) {
    plan->ranks = ranks;
    plan->roll_call = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    WORDS_ADD(arena, &plan->command, own_path(arena), AS_RANK, handed_down(arena, plan->in),
              handed_down(arena, plan->out), handed_down(arena, plan->err),
              handed_down(arena, plan->roll_call));
    plan->in = plan->out = open("/dev/null", O_RDWR | O_CLOEXEC);
}

static Child plan_launch(pg_arena *arena, const Request *request, const char *job, int results) {
    int ranks = request->ranks != 0
                    ? request->ranks
                    : ranks_for(input_bytes(arena, request->graphs), usable_cores());
    Child plan = {.in = STDIN_FILENO, .out = results, .err = STDERR_FILENO};
    const char *guard = "";
    if (ranks > 1 || may_span_hosts()) {
        plan.command = command_from(arena, "MPIEXEC", PALGOL_MPIEXEC);
        WORDS_ADD(arena, &plan.command, "-n", pg_arena_printf(arena, "%d", ranks));
    }
    if (may_span_hosts()) {
        setenv("PALGOL_PROGRESS", isatty(STDERR_FILENO) ? "1" : "0", false);
    } else if (ranks > 1) {
        start_through_palgolc(arena, &plan, ranks);
        guard = GUARD;
    }
    words_add(arena, &plan.command, job);
    VEC_EACH (i, request->job_arguments) {
        words_add(arena, &plan.command,
                  pg_arena_printf(arena, "%s%s", guard, request->job_arguments.items[i]));
    }
    return plan;
}

void become_rank_if_asked(int argc, char **argv) {
    if (argc <= JOB_AT || strcmp(argv[1], AS_RANK) != 0) {
        return;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (int stream = 0; stream < STREAM_COUNT; stream++) {
        int handed = (int)strtol(argv[STREAMS_AT + stream], NULL, 10);
        /* The launcher takes the closing of its pipes for the end of the rank, so they stay open.
         */
        fcntl(stream, F_DUPFD, FIRST_SPARE_DESCRIPTOR);
        if (dup2(handed, stream) < 0) {
            FAIL("the launcher did not hand on the standard streams; set MPIEXEC to its path");
        }
        close(handed);
    }
    int roll_call = (int)strtol(argv[ROLL_CALL_AT], NULL, 10);
    eventfd_write(roll_call, 1);
    close(roll_call);
    char **job = argv + JOB_AT;
    for (char **argument = job + 1; *argument != NULL; argument++) {
        *argument += strspn(*argument, GUARD) > 0;
    }
    execv(job[0], job);
    FAIL("cannot start %s: %s", job[0], strerror(errno));
}

/* Whether the job ended by its own decision, or was told to, as against losing a rank. */
static bool ended_in_order(Ending ending) {
    return ending.signal != 0 || ending.status <= PG_EXIT_USAGE ||
           ending.status == SIGNALLED + SIGINT || ending.status == SIGNALLED + SIGTERM ||
           ending.status == SIGNALLED + SIGPIPE;
}

/* An attempt that dies may have printed half a table, so each prints to this nameless file. */
static int hold_results(pg_arena *arena, const char *job) {
    char *path = pg_arena_printf(arena, "%s.XXXXXX", job);
    int held = mkostemp(path, O_CLOEXEC);
    if (held < 0 || unlink(path) != 0) {
        FAIL("cannot write to the cache, %s: %s", folder_of(arena, job), strerror(errno));
    }
    return held;
}

static void print_held_results(int held) {
    pg_buffer piece = {0};
    bool sound = lseek(held, 0, SEEK_SET) == 0;
    do {
        piece.size = 0;
        sound = sound && read_descriptor(held, COPY_BYTES, &piece) &&
                write_descriptor(STDOUT_FILENO, &piece);
    } while (sound && piece.size > 0);
    if (!sound) {
        FAIL("cannot write the results: %s", strerror(errno));
    }
    pg_buffer_free(&piece);
}

static Ending attempt_all(const Child *plan, int retries, int results) {
    for (int retry = 1;; retry++) {
        Ending ending = process_run(plan);
        if (ending.error != 0 || ended_in_order(ending) || retry > retries) {
            return ending;
        }
        fprintf(stderr, "palgolc: a rank died (status %d); starting again, retry %d of %d\n",
                ending.status, retry, retries);
        if (ftruncate(results, 0) != 0 || lseek(results, 0, SEEK_SET) != 0) {
            FAIL("cannot drop the results of the failed attempt: %s", strerror(errno));
        }
    }
}

static _Noreturn void cannot_start(const Child *plan, const char *job, int error) {
    const char *program = plan->command.items[0];
    FAIL("cannot start %s: %s; %s", program, strerror(error),
         program == job ? "set XDG_CACHE_HOME to a folder where programs may run"
                        : "install MPICH, or set MPIEXEC");
}

int launch(pg_arena *arena, const Request *request, const char *job) {
    bool retrying = request->retries > 0;
    int results = retrying ? hold_results(arena, job) : STDOUT_FILENO;
    Child plan = plan_launch(arena, request, job, results);
    if (plan.command.items[0] == job && !retrying) {
        process_replace(plan.command);
        cannot_start(&plan, job, errno);
    }
    signals_hold();
    Ending ending = attempt_all(&plan, request->retries, results);
    signals_release(ending.signal);
    if (ending.error != 0) {
        cannot_start(&plan, job, ending.error);
    }
    if (!ended_in_order(ending)) {
        FAIL("a rank died (status %d)%s", ending.status,
             retrying ? ", and no retry is left"
                      : "; with --checkpoint and --retries a run goes on");
    }
    if (retrying) {
        print_held_results(results);
    }
    return ending.status;
}
