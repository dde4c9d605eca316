/* Ranks own ascending ranges, so a result is their rows in rank order. All make their text at the
 * same time. Rank 0 writes its own as it goes; the others keep theirs until they know where it
 * starts, and then write it there. Where one of them cannot (a pipe, a folder that its host does
 * not share), all text passes through rank 0. */
#include "graph/results.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "graph/rows.h"
#include "io/output.h"
#include "io/text.h"

#include <stdlib.h>

enum { ROUND_ROWS = 1 << 15, RELAY_BYTES = 4 << 20 };

struct pg_results {
    char *path;        /* NULL for standard output */
    pg_output *output; /* on ranks other than 0, only once they have joined */
    pg_buffer text;    /* not yet written */
    uint64_t written;
    pg_buffer error;
};

static void check(pg_results *results, bool succeeded) {
    if (!succeeded) {
        pg_fatal("%s", pg_buffer_text(&results->error));
    }
}

pg_results *pg_results_open(const char *path) {
    pg_results *results = pg_alloc(1, sizeof *results);
    results->path = path == NULL ? NULL : pg_strdup(path);
    if (pg_rank() == 0) {
        results->output = pg_output_open(path, &results->error);
        check(results, results->output != NULL);
    }
    pg_wait_for_all();
    return results;
}

static void append(pg_results *results, pg_buffer *text) {
    if (text->size > 0) {
        check(results, pg_output_write(results->output, text->data, text->size, &results->error));
    }
    results->written += text->size;
    text->size = 0;
}

static bool reader_has_gone(const pg_results *results) {
    return pg_rank() == 0 && pg_output_unread(results->output);
}

static void make_text(pg_results *results, const pg_rows *rows) {
    const pg_slot own = rows->graph->own;
    if (pg_rank() == 0) {
        pg_rows_header(rows, &results->text);
    }
    pg_slot from = 0;
    for (uint64_t rounds = pg_max_all((uint64_t)own) / ROUND_ROWS + 1; rounds > 0; rounds--) {
        pg_slot to = own - from < ROUND_ROWS ? own : from + ROUND_ROWS;
        pg_rows_format(rows, from, reader_has_gone(results) ? from : to, &results->text);
        if (pg_rank() == 0) {
            append(results, &results->text);
        }
        from = to;
    }
}

/* Whether every rank now has the temporary file open. */
static bool join(pg_results *results) {
    pg_buffer temporary = {0};
    if (pg_rank() == 0 && pg_output_temporary(results->output) != NULL) {
        pg_buffer_puts(&temporary, pg_output_temporary(results->output));
    }
    pg_broadcast(0, &temporary);
    if (pg_rank() != 0 && temporary.size > 0) {
        results->output = pg_output_join(results->path, pg_buffer_text(&temporary));
    }
    pg_buffer_free(&temporary);
    return pg_sum_all(results->output == NULL) == 0;
}

static void write_in_place(pg_results *results) {
    const pg_buffer *text = &results->text;
    uint64_t offset = pg_sum_below(results->written + text->size);
    if (pg_rank() != 0 && text->size > 0) {
        check(results,
              pg_output_write_at(results->output, offset, text->data, text->size, &results->error));
    }
    if (pg_rank() != 0) {
        check(results, pg_output_commit(results->output, &results->error));
    }
}

static void relay(pg_results *results) {
    uint64_t *sizes = pg_alloc((size_t)pg_ranks(), sizeof *sizes);
    pg_gather_all(&(uint64_t){results->text.size}, sizeof *sizes, sizes);
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    for (int rank = 1; rank < pg_ranks(); rank++) {
        for (uint64_t at = 0; at < sizes[rank] && pg_sum_all(reader_has_gone(results)) == 0;
             at += RELAY_BYTES) {
            if (rank == pg_rank()) {
                uint64_t left = sizes[rank] - at;
                pg_buffer_put(&out[0], results->text.data + at,
                              left < RELAY_BYTES ? left : RELAY_BYTES);
            }
            pg_exchange(out, in);
            if (pg_rank() == 0) {
                append(results, &in[rank]);
            }
        }
    }
    pg_rank_buffers_free(out);
    pg_rank_buffers_free(in);
    free(sizes);
}

void pg_results_write(pg_results *results, const pg_graph *graph, int count,
                      pg_column *const *columns) {
    if (pg_rank() == 0) {
        check(results, pg_output_begin(results->output, &results->error));
    }
    const bool in_place = join(results);
    pg_rows rows = pg_rows_create(graph, count, columns, pg_separator_for(results->path));
    make_text(results, &rows);
    pg_rows_free(&rows);
    if (in_place) {
        write_in_place(results);
    } else {
        relay(results);
    }
    pg_wait_for_all();
    if (pg_rank() == 0) {
        check(results, pg_output_commit(results->output, &results->error));
    }
    pg_wait_for_all();
    pg_output_close(results->output);
    pg_buffer_free(&results->text);
    pg_buffer_free(&results->error);
    free(results->path);
    free(results);
}

void pg_graph_format(const pg_graph *graph, const pg_type *type, const void *value,
                     pg_value_style style, pg_buffer *out) {
    pg_labels *labels = pg_labels_create(graph);
    if (pg_labels_needed(graph, type)) {
        pg_labels_note(labels, type, value, 1);
        pg_labels_fetch(labels);
    }
    const pg_vertex_writer writer = {pg_labels_put, labels, graph->named};
    if (style == PG_AS_JSON) {
        pg_format_json(type, value, &writer, out);
    } else {
        pg_format_value(type, value, &writer, out);
    }
    pg_labels_free(labels);
}
