/* A letter is a run of sections, each a head and a padded body, and then the sender's flags if it
 * has any. An empty letter stays empty. */
#include "engine/mail.h"

#include "comm/comm.h"
#include "core/memory.h"

#include <stdlib.h>

typedef struct {
    int64_t channel;
    uint64_t size;
} Head;

enum { FLAGS_CHANNEL = -1, LARGE_LETTER = 16 << 20 };

static struct {
    pg_buffer *out, *in;
    size_t *open; /* for each rank, where the body of its open section begins; 0 for none */
} mail;

static size_t padded(size_t size) {
    return (size + 7) & ~(size_t)7;
}

void pg_mail_start(void) {
    size_t ranks = (size_t)pg_ranks();
    mail.out = pg_alloc(ranks, sizeof *mail.out);
    mail.in = pg_alloc(ranks, sizeof *mail.in);
    mail.open = pg_alloc(ranks, sizeof *mail.open);
}

void pg_mail_stop(void) {
    for (int rank = 0; mail.out != NULL && rank < pg_ranks(); rank++) {
        pg_buffer_free(&mail.out[rank]);
        pg_buffer_free(&mail.in[rank]);
    }
    free(mail.out);
    free(mail.in);
    free(mail.open);
    mail.out = mail.in = NULL;
    mail.open = NULL;
}

void pg_mail_trim(void) {
    for (int rank = 0; rank < pg_ranks(); rank++) {
        if (mail.out[rank].size == 0 && mail.out[rank].capacity > LARGE_LETTER) {
            pg_buffer_free(&mail.out[rank]);
        }
    }
}

static void close_section(int rank) {
    pg_buffer *letter = &mail.out[rank];
    size_t body = mail.open[rank];
    if (body == 0) {
        return;
    }
    mail.open[rank] = 0;
    size_t size = letter->size - body;
    if (size == 0) {
        letter->size -= sizeof(Head);
        return;
    }
    memcpy(letter->data + body - sizeof(Head) + offsetof(Head, size), &size, sizeof size);
    memset(pg_buffer_extend(letter, padded(size) - size), 0, padded(size) - size);
}

pg_buffer *pg_mail_to(int rank, int channel) {
    close_section(rank);
    pg_buffer *letter = &mail.out[rank];
    pg_buffer_put(letter, &(Head){channel, 0}, sizeof(Head));
    mail.open[rank] = letter->size;
    return letter;
}

pg_cursor pg_mail_from(int rank, int channel) {
    pg_cursor letter = pg_buffer_cursor(&mail.in[rank]);
    while (letter.left > 0) {
        Head head;
        pg_cursor_get(&letter, &head, sizeof head);
        const char *body = pg_cursor_take(&letter, padded(head.size));
        if (head.channel == channel) {
            return (pg_cursor){body, head.size};
        }
    }
    return (pg_cursor){NULL, 0};
}

uint32_t pg_mail_exchange(uint32_t flags) {
    int ranks = pg_ranks();
    for (int rank = 0; rank < ranks; rank++) {
        if (flags != 0) {
            pg_buffer_put(pg_mail_to(rank, FLAGS_CHANNEL), &flags, sizeof flags);
        }
        close_section(rank);
    }
    pg_exchange(mail.out, mail.in);
    for (int rank = 0; rank < ranks; rank++) {
        pg_cursor section = pg_mail_from(rank, FLAGS_CHANNEL);
        uint32_t theirs = 0;
        pg_cursor_get(&section, &theirs, section.left);
        flags |= theirs;
    }
    return flags;
}
