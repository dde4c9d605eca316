/* The threads meet at a barrier to join their buffers. Shares ascend with the ranks, so the ranks'
 * rows, joined in order, are the rows of the input in order. */
#include "unit/io_reading.h"

#include "core/memory.h"
#include "io/number.h"

#include <ftw.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
    const Input *input;
    pg_team team;
    pthread_t thread;
    pg_buffer *offered;
    pg_buffer edges, vertices, places;
    Reading reading;
} Rank;

static Rank *all_ranks;
static pthread_barrier_t barrier;
static _Thread_local Rank *self;

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "broken: %s\n", what);
        abort();
    }
}

static void join_all(pg_buffer *buffer) {
    pg_buffer joined = {0};
    self->offered = buffer;
    pthread_barrier_wait(&barrier);
    for (int rank = 0; rank < self->team.ranks; rank++) {
        pg_buffer_put(&joined, all_ranks[rank].offered->data, all_ranks[rank].offered->size);
    }
    pthread_barrier_wait(&barrier);
    pg_buffer_free(buffer);
    *buffer = joined;
}

static void put_id(pg_buffer *out, const char *lead, const pg_id_column *ids, size_t index) {
    pg_buffer_puts(out, lead);
    if (ids->names == NULL) {
        char *room = pg_buffer_reserve(out, PG_NUMBER_ROOM);
        out->size += (size_t)(pg_put_integer(room, ids->numbers[index]) - room);
        return;
    }
    pg_span name = ids->names[index];
    require(name.size > 0, "a name is not empty");
    /* Copying the slack too has a sanitizer check that it is there. */
    pg_buffer_put(out, name.at, name.size + 16);
    out->size -= 16;
}

static void take_batch(const pg_batch *batch) {
    require(batch->edges <= PG_BATCH_ROWS && batch->vertices <= PG_BATCH_ROWS, "a batch's size");
    for (size_t i = 0; i < batch->edges; i++) {
        put_id(&self->edges, " ", &batch->source, i);
        put_id(&self->edges, ">", &batch->target, i);
        if (batch->weights != NULL) {
            require(!isnan(batch->weights[i]), "a weight is a number");
            pg_buffer_puts(&self->edges, ":");
            char *room = pg_buffer_reserve(&self->edges, PG_NUMBER_ROOM);
            self->edges.size += (size_t)(pg_put_float(room, batch->weights[i]) - room);
        }
    }
    for (size_t i = 0; i < batch->vertices; i++) {
        put_id(&self->vertices, " ", &batch->vertex, i);
        if (batch->values != NULL) {
            pg_buffer_puts(&self->vertices, "=");
            pg_buffer_put(&self->vertices, batch->values[i].at, batch->values[i].size);
            uint64_t note[] = {self->vertices.size, batch->places[i]};
            pg_buffer_put(&self->places, note, sizeof note);
        }
    }
}

/* Places have lines only once the reader has finished. */
static void insert_places(const pg_reader *reader) {
    pg_buffer located = {0};
    pg_cursor text = pg_buffer_cursor(&self->vertices);
    for (pg_cursor notes = pg_buffer_cursor(&self->places); notes.left > 0;) {
        uint64_t note[2] = {0};
        pg_cursor_get(&notes, note, sizeof note);
        size_t size = note[0] - (self->vertices.size - text.left);
        pg_buffer_put(&located, pg_cursor_take(&text, size), size);
        pg_buffer_puts(&located, "@");
        pg_reader_locate(reader, note[1], &located);
    }
    pg_buffer_put(&located, text.at, text.left);
    pg_buffer_free(&self->vertices);
    self->vertices = located;
}

static pg_reader *open_reader(const Input *input, pg_buffer *error) {
    if (input->type != NULL) {
        return pg_reader_open_values(&self->team, input->paths[0], "F", input->type, input->named,
                                     error);
    }
    int count = 0;
    while (count < 4 && input->paths[count] != NULL) {
        count++;
    }
    return pg_reader_open_graph(&self->team, count, input->paths, input->vertices, &input->options,
                                error);
}

static void *run_rank(void *rank) {
    self = rank;
    Reading *reading = &self->reading;
    pg_reader *reader = open_reader(self->input, &reading->text);
    if (reader == NULL) {
        return NULL;
    }
    for (const pg_batch *batch; (batch = pg_reader_next(reader)) != NULL;) {
        take_batch(batch);
    }
    reading->facts = *pg_reader_facts(reader);
    reading->valid = pg_reader_finish(reader, &reading->text);
    if (reading->valid) {
        pg_reader_describe(reader, &reading->summary);
        insert_places(reader);
    }
    pg_reader_close(reader);
    return NULL;
}

static bool same_text(const pg_buffer *one, const pg_buffer *other) {
    return pg_span_equal((pg_span){one->data, one->size}, (pg_span){other->data, other->size});
}

bool same_reading(const Reading *one, const Reading *other) {
    return one->valid == other->valid && same_text(&one->text, &other->text) &&
           same_text(&one->summary, &other->summary);
}

static Reading collect(int ranks) {
    Reading reading = all_ranks[0].reading;
    for (int rank = 1; rank < ranks; rank++) {
        require(same_reading(&reading, &all_ranks[rank].reading), "the ranks agree");
        free_reading(&all_ranks[rank].reading);
    }
    for (int part = 0; part < 2 * ranks; part++) {
        pg_buffer *text = part < ranks ? &all_ranks[part].edges : &all_ranks[part - ranks].vertices;
        if (reading.valid && text->size > 0) {
            size_t lead = reading.text.size == 0;
            pg_buffer_put(&reading.text, text->data + lead, text->size - lead);
        }
        pg_buffer_free(text);
        pg_buffer_free(&all_ranks[part % ranks].places);
    }
    return reading;
}

Reading read_input(const Input *input, int ranks) {
    all_ranks = pg_alloc((size_t)ranks, sizeof *all_ranks);
    pthread_barrier_init(&barrier, NULL, (unsigned)ranks);
    for (int rank = ranks - 1; rank >= 0; rank--) {
        Rank *each = &all_ranks[rank];
        *each = (Rank){.input = input, .team = {rank, ranks, join_all}};
        require(rank == 0 || pthread_create(&each->thread, NULL, run_rank, each) == 0, "a thread");
    }
    run_rank(&all_ranks[0]);
    for (int rank = 1; rank < ranks; rank++) {
        pthread_join(all_ranks[rank].thread, NULL);
    }
    pthread_barrier_destroy(&barrier);
    Reading reading = collect(ranks);
    free(all_ranks);
    return reading;
}

void free_reading(Reading *reading) {
    pg_buffer_free(&reading->text);
    pg_buffer_free(&reading->summary);
}

static char scratch_folder[4096];
static pid_t scratch_owner; /* a forked child must leave the folder alone */

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_scratch_folder(void) {
    if (getpid() == scratch_owner) {
        nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
}

const char *make_scratch_folder(void) {
    const char *parent = getenv("TMPDIR");
    snprintf(scratch_folder, sizeof scratch_folder, "%s/palgol-io-XXXXXX",
             parent != NULL ? parent : "/tmp");
    require(mkdtemp(scratch_folder) != NULL, "a scratch folder");
    scratch_owner = getpid();
    atexit(remove_scratch_folder);
    return scratch_folder;
}

void write_bytes(const char *path, const void *bytes, size_t size) {
    /* Some file systems flush a file that is truncated and written again. */
    unlink(path);
    FILE *file = fopen(path, "wb");
    require(file != NULL && (size == 0 || fwrite(bytes, 1, size, file) == size) &&
                fclose(file) == 0,
            "a file is written");
}
