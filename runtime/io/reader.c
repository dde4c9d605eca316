/* A reader makes a plan with the other ranks, scans its own pieces in order, and at the end trades
 * tallies with them. A rank stops at its first fault: all that it leaves unread comes later in the
 * input, so the first fault of all is still found. */
#include "io/reader.h"

#include "core/memory.h"
#include "io/summary.h"

#include <inttypes.h>
#include <stdlib.h>

/* A place is a line within a piece, under a number that ascends with the pieces. */
enum { LINE_BITS = 40 };

struct pg_reader {
    pg_plan plan;
    int next_piece;
    bool scanning, spent; /* a piece is open; its last batch has been given out */
    pg_lines lines;
    pg_tally tally;
    pg_scan scan;
    pg_buffer tallies; /* this rank's, and after the finish everyone's */
    pg_batch batch;
    pg_arena arrays, scratch;
    pg_span cells[PG_MOST_COLUMNS];
};

static void *batch_array(pg_reader *reader, size_t item_size) {
    return pg_arena_take(&reader->arrays, PG_BATCH_ROWS * item_size);
}

static pg_id_column id_column(pg_reader *reader) {
    if (reader->plan.facts.named) {
        return (pg_id_column){.names = batch_array(reader, sizeof(pg_span))};
    }
    return (pg_id_column){.numbers = batch_array(reader, sizeof(int64_t))};
}

static pg_reader *create(const pg_team *team, pg_request request) {
    pg_reader *reader = pg_alloc(1, sizeof *reader);
    reader->plan.team = *team;
    reader->plan.request = request;
    return reader;
}

/* Releases `failure`, which is rank 0's from listing the files. */
static pg_reader *start(pg_reader *reader, pg_buffer *failure, pg_buffer *error) {
    bool planned = pg_plan_make(&reader->plan, failure, error);
    pg_buffer_free(failure);
    if (!planned) {
        pg_reader_close(reader);
        return NULL;
    }
    pg_batch *batch = &reader->batch;
    batch->vertex = id_column(reader);
    if (reader->plan.request.type != NULL) {
        batch->values = batch_array(reader, sizeof *batch->values);
        batch->places = batch_array(reader, sizeof *batch->places);
    } else {
        batch->source = id_column(reader);
        batch->target = id_column(reader);
    }
    if (reader->plan.facts.weighted) {
        batch->weights = batch_array(reader, sizeof *batch->weights);
    }
    return reader;
}

pg_reader *pg_reader_open_graph(const pg_team *team, int path_count, const char *const *paths,
                                const char *vertices, const pg_read_options *options,
                                pg_buffer *error) {
    pg_reader *reader = create(team, (pg_request){.options = *options});
    pg_files *files = &reader->plan.files;
    pg_buffer failure = {0};
    bool listed = team->rank == 0;
    for (int i = 0; i < path_count && listed; i++) {
        listed = pg_files_add(files, paths[i], PG_EDGE_FILE, &failure);
    }
    if (listed && (vertices == NULL || pg_files_add(files, vertices, PG_VERTEX_FILE, &failure))) {
        pg_files_pair_vertices(files);
    }
    return start(reader, &failure, error);
}

pg_reader *pg_reader_open_values(const pg_team *team, const char *path, const char *field,
                                 const pg_type *type, bool named, pg_buffer *error) {
    pg_reader *reader = create(team, (pg_request){.field = field, .type = type, .named = named});
    pg_buffer failure = {0};
    if (team->rank == 0) {
        pg_files_add(&reader->plan.files, path, PG_VALUE_FILE, &failure);
    }
    return start(reader, &failure, error);
}

const pg_input_facts *pg_reader_facts(const pg_reader *reader) {
    return &reader->plan.facts;
}

/* From one piece of an attribute file's parts to the next, the file or the rank goes up. */
static uint64_t place_of(const pg_tally *piece) {
    return (uint64_t)(piece->file + piece->rank) << LINE_BITS;
}

static void open_piece(pg_reader *reader) {
    pg_plan *plan = &reader->plan;
    const pg_piece *piece = &plan->pieces[reader->next_piece++];
    reader->lines = pg_plan_open_piece(plan, piece);
    reader->tally = (pg_tally){.file = piece->file, .rank = plan->team.rank};
    reader->scan = (pg_scan){.layout = &plan->layouts[piece->file],
                             .options = &plan->request.options,
                             .named = plan->facts.named,
                             .lines = &reader->lines,
                             .end = piece->end,
                             .rows_before = piece->rows_before,
                             .place = place_of(&reader->tally),
                             .tally = &reader->tally,
                             .batch = &reader->batch,
                             .scratch = &reader->scratch,
                             .row = {.cells = reader->cells}};
    reader->scanning = true;
}

static void close_piece(pg_reader *reader) {
    reader->tally.lines = reader->lines.taken;
    pg_buffer_put(&reader->tallies, &reader->tally, sizeof reader->tally);
    pg_lines_close(&reader->lines);
    reader->scanning = reader->spent = false;
    if (reader->tally.fault_line > 0) {
        reader->next_piece = reader->plan.piece_count;
    }
}

pg_batch *pg_reader_next(pg_reader *reader) {
    pg_batch *batch = &reader->batch;
    batch->edges = batch->vertices = 0;
    while (batch->edges == 0 && batch->vertices == 0) {
        pg_arena_free(&reader->scratch);
        if (reader->spent) {
            close_piece(reader);
        }
        if (!reader->scanning) {
            if (reader->next_piece == reader->plan.piece_count) {
                return NULL;
            }
            open_piece(reader);
        }
        reader->spent = !pg_scan_batch(&reader->scan);
    }
    return batch;
}

static int in_input_order(const void *a, const void *b) {
    const pg_tally *one = a;
    const pg_tally *other = b;
    return one->file != other->file ? one->file - other->file : one->rank - other->rank;
}

bool pg_reader_finish(pg_reader *reader, pg_buffer *error) {
    pg_buffer *tallies = &reader->tallies;
    pg_plan_join(&reader->plan, tallies);
    if (tallies->size > 0) {
        qsort(tallies->data, tallies->size / sizeof(pg_tally), sizeof(pg_tally), in_input_order);
    }
    return pg_check_tallies(&reader->plan, tallies, error);
}

void pg_reader_describe(const pg_reader *reader, pg_buffer *out) {
    pg_describe_input(&reader->plan, &reader->tallies, out);
}

void pg_reader_locate(const pg_reader *reader, uint64_t place, pg_buffer *out) {
    int file = 0;
    uint64_t lines = 0;
    for (pg_cursor in = pg_buffer_cursor(&reader->tallies); in.left > 0;) {
        const pg_tally *piece = pg_cursor_take(&in, sizeof *piece);
        lines = piece->file == file ? lines : 0;
        file = piece->file;
        if (place_of(piece) >> LINE_BITS == place >> LINE_BITS) {
            lines += place - place_of(piece);
            break;
        }
        lines += piece->lines;
    }
    pg_buffer_printf(out, "%s:%" PRIu64,
                     pg_shown_path(pg_files_at(&reader->plan.files, file)->path), lines);
}

void pg_reader_close(pg_reader *reader) {
    pg_lines_close(&reader->lines);
    pg_plan_free(&reader->plan);
    pg_buffer_free(&reader->tallies);
    pg_arena_free(&reader->arrays);
    pg_arena_free(&reader->scratch);
    free(reader);
}
