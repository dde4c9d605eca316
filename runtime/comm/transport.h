/* What comm.c needs of a network: start, finish, and messages between pairs of ranks.
 * None of it fails or allocates after `start`, so it can carry the news of any failure. */
#ifndef PG_COMM_TRANSPORT_H
#define PG_COMM_TRANSPORT_H

#include "comm/comm.h"

#include <stdbool.h>

struct pg_transport {
    /* False, with nothing started, where the process runs alone. */
    bool (*start)(int *argc, char ***argv, int *rank, int *ranks);
    void (*stop)(void);
    /* These two only begin a transfer; at most one of each for a peer between waits. Messages
     * between two ranks keep their order, and one may be shorter than its room. */
    void (*send)(int peer, const void *bytes, int size);
    void (*receive)(int peer, void *room, int size);
    /* Ends all transfers that were begun. Where they are `brief`, a long wait means that another
     * rank is still at work, so this one may sleep. */
    void (*wait)(bool brief);
};

#endif
