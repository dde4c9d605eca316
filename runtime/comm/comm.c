/* Every collective is one transfer, and every transfer opens with a greeting: a short message
 * between each pair of ranks, with the payload's size, a failure flag and the payload if it fits.
 *
 * A rank that fails sends its failure as its next greeting, so all ranks learn of it at one point
 * and agree on who prints. Nothing may fail between a greeting and the bulk that it announces, so
 * ranks make room first and then greet once more. */
#include "comm/comm.h"

#include "comm/launcher.h"
#include "comm/transport.h"
#include "core/memory.h"

#include <stdio.h>
#include <stdlib.h>

enum { RIDING_BYTES = 8000, PIECE_BYTES = 64 << 20 };

typedef struct {
    uint64_t size;  /* of the payload; or a lone number; or a failure's order */
    uint16_t bulky; /* one of the sender's payloads is too large to ride, so none does */
    uint16_t failed;
    int32_t status;
} Header;

typedef struct {
    Header header;
    char payload[RIDING_BYTES];
} Greeting;

typedef struct {
    const char *data;
    size_t size;
} Parcel;

static struct {
    const pg_transport *transport; /* NULL with one rank */
    int rank, ranks;
    size_t piece, riding;
    uint64_t bytes_sent;
    Greeting *said, *heard; /* these five have an entry for each rank */
    Parcel *parcels;
    bool *bulky;
    pg_buffer *received;
} comm = {.ranks = 1};

int pg_rank(void) {
    return comm.rank;
}

int pg_ranks(void) {
    return comm.ranks;
}

uint64_t pg_bytes_sent(void) {
    return comm.bytes_sent;
}

pg_buffer *pg_rank_buffers(void) {
    return pg_alloc((size_t)comm.ranks, sizeof(pg_buffer));
}

void pg_rank_buffers_free(pg_buffer *buffers) {
    for (int rank = 0; buffers != NULL && rank < comm.ranks; rank++) {
        pg_buffer_free(&buffers[rank]);
    }
    free(buffers);
}

/* Each rank starts with a different peer, so that none is everybody's first. */
static int peer_at(int distance) {
    int peer = comm.rank + distance;
    return peer < comm.ranks ? peer : peer - comm.ranks;
}

static void shut_down(void) {
    pg_set_exit_handler(NULL);
    comm.transport->stop();
    comm.transport = NULL;
    free(comm.said);
    free(comm.heard);
    free(comm.parcels);
    free(comm.bulky);
    pg_rank_buffers_free(comm.received);
}

static void announce(int status, const char *message) {
    if (message[0] != '\0') {
        fprintf(stderr, "%s\n", message);
    }
    pg_launcher_report(status);
}

/* Ends the job if the greetings hold a failure. `message` is this rank's, if it is one. */
static void heed_failures(const char *message) {
    const Header *first = NULL;
    for (int rank = 0; rank < comm.ranks; rank++) {
        const Header *header = &comm.heard[rank].header;
        if (header->failed && (first == NULL || header->size < first->size)) {
            first = header;
        }
    }
    if (first == NULL) {
        return;
    }
    if (first == &comm.heard[comm.rank].header) {
        announce(first->status, message);
    }
    int status = first->status;
    shut_down();
    exit(status);
}

/* Without `parcels`, sends the header as it is. */
static void greet(Header header, const Parcel *parcels, const char *message) {
    comm.heard[comm.rank].header = header;
    for (int distance = 1; distance < comm.ranks; distance++) {
        int peer = peer_at(distance);
        Greeting *greeting = &comm.said[peer];
        size_t riding = 0;
        greeting->header = header;
        if (parcels != NULL && parcels[peer].size > 0) {
            greeting->header.size = parcels[peer].size;
            riding = header.bulky ? 0 : parcels[peer].size;
            memcpy(greeting->payload, parcels[peer].data, riding);
        }
        comm.transport->send(peer, greeting, (int)(sizeof header + riding));
    }
    for (int distance = 1; distance < comm.ranks; distance++) {
        int peer = peer_at(distance);
        comm.transport->receive(peer, &comm.heard[peer], (int)sizeof(Greeting));
    }
    comm.transport->wait(true);
    heed_failures(message);
}

static void fail_together(int status, uint64_t order, const char *message) {
    greet((Header){.size = order, .failed = 1, .status = status}, NULL, message);
}

static void fail_alone(int status, uint64_t order, const char *message) {
    (void)order;
    announce(status, message);
    exit(status);
}

/* The length of the piece at `offset` of a payload. */
static int piece_at(size_t offset, size_t size) {
    size_t left = size > offset ? size - offset : 0;
    return (int)(left < comm.piece ? left : comm.piece);
}

/* Moves the payloads that did not ride. `in` has their sizes. */
static void move_bulk(pg_buffer *in) {
    for (size_t offset = 0;; offset += comm.piece) {
        bool moving = false;
        for (int distance = 1; distance < comm.ranks; distance++) {
            int peer = peer_at(distance);
            int coming = comm.bulky[peer] ? piece_at(offset, in[peer].size) : 0;
            int going = comm.bulky[comm.rank] ? piece_at(offset, comm.parcels[peer].size) : 0;
            if (coming > 0) {
                comm.transport->receive(peer, in[peer].data + offset, coming);
            }
            if (going > 0) {
                comm.transport->send(peer, comm.parcels[peer].data + offset, going);
            }
            moving = moving || coming > 0 || going > 0;
        }
        if (!moving) {
            return;
        }
        comm.transport->wait(false);
    }
}

/* Delivers comm.parcels, and fills `in`, for every rank but this one. */
static void transfer(pg_buffer *in) {
    Header header = {0};
    for (int distance = 1; distance < comm.ranks; distance++) {
        size_t size = comm.parcels[peer_at(distance)].size;
        header.bulky |= size > comm.riding;
        comm.bytes_sent += size;
    }
    greet(header, comm.parcels, "");
    bool any_bulky = false;
    for (int rank = 0; rank < comm.ranks; rank++) {
        const Greeting *greeting = &comm.heard[rank];
        comm.bulky[rank] = greeting->header.bulky;
        any_bulky = any_bulky || comm.bulky[rank];
        if (rank == comm.rank) {
            continue;
        }
        in[rank].size = 0;
        if (greeting->header.size > 0) {
            void *room = pg_buffer_extend(&in[rank], greeting->header.size);
            memcpy(room, greeting->payload, comm.bulky[rank] ? 0 : greeting->header.size);
        }
    }
    if (any_bulky) {
        pg_wait_for_all();
        move_bulk(in);
    }
}

static size_t piece_setting(void) {
    const char *text = getenv("PALGOL_PIECE_BYTES");
    if (text == NULL) {
        return PIECE_BYTES;
    }
    char *end = NULL;
    long long bytes = strtoll(text, &end, 10);
    if (*end != '\0' || bytes < 1 || bytes > INT32_MAX) {
        pg_exit(PG_EXIT_USAGE, 0,
                "error: PALGOL_PIECE_BYTES must be a number from 1 to %d, not '%s'", INT32_MAX,
                text);
    }
    return (size_t)bytes;
}

void pg_comm_start(const pg_transport *transport, int *argc, char ***argv) {
    comm.rank = 0;
    comm.ranks = 1;
    comm.bytes_sent = 0;
    pg_launcher_start();
    if (transport == NULL || !transport->start(argc, argv, &comm.rank, &comm.ranks)) {
        pg_set_exit_handler(fail_alone);
        return;
    }
    size_t ranks = (size_t)comm.ranks;
    comm.transport = transport;
    comm.said = pg_alloc(ranks, sizeof *comm.said);
    comm.heard = pg_alloc(ranks, sizeof *comm.heard);
    comm.parcels = pg_alloc(ranks, sizeof *comm.parcels);
    comm.bulky = pg_alloc(ranks, sizeof *comm.bulky);
    comm.received = pg_rank_buffers();
    pg_set_exit_handler(fail_together);

    /* Hosts may have different environments, and both ends of a payload must cut it alike. */
    greet((Header){.size = piece_setting()}, NULL, "");
    comm.piece = comm.heard[0].header.size;
    comm.riding = comm.piece < RIDING_BYTES ? comm.piece : RIDING_BYTES;
}

void pg_comm_stop(void) {
    if (comm.transport != NULL) {
        pg_wait_for_all();
        shut_down();
    }
}

void pg_exchange(pg_buffer *out, pg_buffer *in) {
    if (comm.transport != NULL) {
        for (int rank = 0; rank < comm.ranks; rank++) {
            comm.parcels[rank] = (Parcel){out[rank].data, out[rank].size};
        }
        transfer(in);
    }
    pg_buffer mine = out[comm.rank];
    out[comm.rank] = in[comm.rank];
    in[comm.rank] = mine;
    for (int rank = 0; rank < comm.ranks; rank++) {
        out[rank].size = 0;
    }
}

/* Sends the same bytes to all others, whose own arrive in comm.received. */
static void tell_all(const void *bytes, size_t size) {
    for (int rank = 0; rank < comm.ranks; rank++) {
        comm.parcels[rank] = (Parcel){bytes, size};
    }
    transfer(comm.received);
}

/* Small buffers stay for the next call. */
static void release_received(int rank) {
    if (comm.received[rank].size > RIDING_BYTES) {
        pg_buffer_free(&comm.received[rank]);
    }
}

void pg_gather_all(const void *mine, size_t size, void *all) {
    if (comm.transport != NULL) {
        tell_all(mine, size);
    }
    for (int rank = 0; rank < comm.ranks && size > 0; rank++) {
        char *place = (char *)all + (size_t)rank * size;
        if (rank == comm.rank) {
            memmove(place, mine, size);
        } else {
            pg_cursor cursor = pg_buffer_cursor(&comm.received[rank]);
            pg_cursor_get(&cursor, place, size);
            release_received(rank);
        }
    }
}

void pg_broadcast(int root, pg_buffer *buffer) {
    if (comm.transport == NULL) {
        return;
    }
    tell_all(buffer->data, root == comm.rank ? buffer->size : 0);
    if (root != comm.rank) {
        pg_buffer_free(buffer);
        *buffer = comm.received[root];
        comm.received[root] = (pg_buffer){0};
    }
}

void pg_join_all(pg_buffer *buffer) {
    if (comm.transport == NULL) {
        return;
    }
    tell_all(buffer->data, buffer->size);
    pg_buffer joined = {0};
    for (int rank = 0; rank < comm.ranks; rank++) {
        const pg_buffer *part = rank == comm.rank ? buffer : &comm.received[rank];
        pg_buffer_put(&joined, part->data, part->size);
        release_received(rank);
    }
    pg_buffer_free(buffer);
    *buffer = joined;
}

/* Leaves every rank's number in the `size` of its greeting. */
static void tell_number(uint64_t mine) {
    comm.bytes_sent += sizeof mine * (size_t)(comm.ranks - 1);
    greet((Header){.size = mine}, NULL, "");
}

void pg_wait_for_all(void) {
    if (comm.transport != NULL) {
        greet((Header){0}, NULL, "");
    }
}

static uint64_t sum_of_first(int ranks, uint64_t mine) {
    if (comm.transport == NULL) {
        return ranks > 0 ? mine : 0;
    }
    tell_number(mine);
    uint64_t sum = 0;
    for (int rank = 0; rank < ranks; rank++) {
        sum += comm.heard[rank].header.size;
    }
    return sum;
}

uint64_t pg_sum_all(uint64_t mine) {
    return sum_of_first(comm.ranks, mine);
}

uint64_t pg_sum_below(uint64_t mine) {
    return sum_of_first(comm.rank, mine);
}

uint64_t pg_max_all(uint64_t mine) {
    if (comm.transport == NULL) {
        return mine;
    }
    tell_number(mine);
    for (int rank = 0; rank < comm.ranks; rank++) {
        mine = comm.heard[rank].header.size > mine ? comm.heard[rank].header.size : mine;
    }
    return mine;
}

/* Each rank combines one slice, so that none handles the whole array once for each rank. */
static void combine_each(uint64_t *values, size_t count, bool by_or) {
    if (comm.transport == NULL || count == 0) {
        return;
    }
    size_t ranks = (size_t)comm.ranks;
    for (size_t rank = 0; rank < ranks; rank++) {
        size_t from = count * rank / ranks;
        size_t to = count * (rank + 1) / ranks;
        comm.parcels[rank] = (Parcel){(const char *)(values + from), (to - from) * sizeof *values};
    }
    transfer(comm.received);
    pg_buffer sums = {0};
    pg_buffer_put(&sums, comm.parcels[comm.rank].data, comm.parcels[comm.rank].size);
    uint64_t *slice = (uint64_t *)sums.data;
    for (int distance = 1; distance < comm.ranks; distance++) {
        const uint64_t *terms = (const uint64_t *)comm.received[peer_at(distance)].data;
        for (size_t i = 0; i < sums.size / sizeof *values; i++) {
            slice[i] = by_or ? slice[i] | terms[i] : slice[i] + terms[i];
        }
    }
    pg_join_all(&sums);
    pg_cursor cursor = pg_buffer_cursor(&sums);
    pg_cursor_get(&cursor, values, count * sizeof *values);
    pg_buffer_free(&sums);
}

void pg_sum_each(uint64_t *values, size_t count) {
    combine_each(values, count, false);
}

void pg_or_each(uint64_t *values, size_t count) {
    combine_each(values, count, true);
}
