/* The MPI transport. This is the only file that knows MPI, so a program that does not name
 * pg_transport_mpi does not link it. */
#include "comm/transport.h"
#include "core/memory.h"

#include <mpi.h>
#include <sched.h>
#include <stdlib.h>
#include <time.h>

/* Polls before each wait starts to give up the processor: about the time of one short message. */
enum { TAG = 1, EAGER_POLLS = 8 };
enum { NAP_AFTER_NS = 20000000, NAP_SHARE = 256, LONGEST_NAP_NS = 1000000 };

static MPI_Request *requests;
static int pending;

static long number_in(const char *variable) {
    const char *text = getenv(variable);
    return text == NULL ? 0 : strtol(text, NULL, 10);
}

/* Whether a launcher has left this process a way to reach others. */
static bool launched(void) {
    static const char *const signs[] = {"PMI_RANK", "PMI_FD", "PMI_PORT", "PMI_ID", "PMIX_RANK"};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        if (getenv(signs[i]) != NULL) {
            return getenv("PMI_SIZE") == NULL || number_in("PMI_SIZE") != 1;
        }
    }
    return number_in("SLURM_STEP_NUM_TASKS") > 1;
}

/* Copies that cannot find each other would each do the whole job and write the same file.
 * They cannot agree on who speaks either, so the launcher's own numbering decides. */
static void refuse_strangers(const char *count, const char *rank, const char *remedy) {
    if (number_in(count) <= 1) {
        return;
    }
    if (number_in(rank) != 0) {
        pg_exit(PG_EXIT_USAGE, 0, "%s", "");
    }
    pg_exit(PG_EXIT_USAGE, 0,
            "error: the launcher started %ld copies that cannot reach each other; %s",
            number_in(count), remedy);
}

static bool start(int *argc, char ***argv, int *rank, int *ranks) {
    refuse_strangers("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK",
                     "it is Open MPI's, and this job is built with MPICH: use mpiexec.mpich");
    if (!launched()) {
        return false;
    }
    MPI_Init(argc, argv);
    MPI_Comm_rank(MPI_COMM_WORLD, rank);
    MPI_Comm_size(MPI_COMM_WORLD, ranks);
    if (*ranks == 1 && getenv("PMI_SIZE") == NULL) {
        MPI_Finalize();
        refuse_strangers("SLURM_STEP_NUM_TASKS", "SLURM_PROCID", "use srun --mpi=pmi2");
        return false;
    }
    requests = pg_alloc((size_t)*ranks * 2, sizeof *requests);
    return true;
}

static void stop(void) {
    MPI_Finalize();
    free(requests);
    requests = NULL;
}

static void begin_send(int peer, const void *bytes, int size) {
    MPI_Isend(bytes, size, MPI_BYTE, peer, TAG, MPI_COMM_WORLD, &requests[pending++]);
}

static void begin_receive(int peer, void *room, int size) {
    MPI_Irecv(room, size, MPI_BYTE, peer, TAG, MPI_COMM_WORLD, &requests[pending++]);
}

static int64_t nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Naps are a small part of the time waited so far, so they add little to it. */
static void give_way(int64_t waited) {
    if (waited < NAP_AFTER_NS) {
        sched_yield();
        return;
    }
    int64_t nap = waited / NAP_SHARE;
    nanosleep(&(struct timespec){.tv_nsec = nap < LONGEST_NAP_NS ? nap : LONGEST_NAP_NS}, NULL);
}

/* MPI's blocking calls spin, which takes milliseconds where ranks outnumber cores. */
static void wait_for_all(bool brief) {
    int polls = 0;
    int64_t since = 0;
    while (pending > 0) {
        int done = 0;
        MPI_Test(&requests[pending - 1], &done, MPI_STATUS_IGNORE);
        if (done) {
            pending--;
        } else if (polls < EAGER_POLLS) {
            polls++;
        } else {
            int64_t now = brief ? nanoseconds() : 0;
            since = since == 0 ? now : since;
            give_way(now - since);
        }
    }
}

const pg_transport pg_transport_mpi = {start, stop, begin_send, begin_receive, wait_for_all};
