/* A text that may name vertices is parsed twice: once to learn the ids in it, and again when their
 * owners have said which vertices they are. The rows of a file first travel, as text and in rounds
 * of bounded size, to the ranks that own their vertices. */
#include "graph/inputs.h"

#include "core/memory.h"
#include "graph/ids.h"
#include "graph/labels.h"
#include "graph/lookup.h"
#include "graph/team.h"
#include "io/text.h"

#include <inttypes.h>

enum { ROUND_BATCHES = 16 };

typedef struct {
    pg_lookup lookup;
    const pg_type *type;
    pg_keys texts;
    pg_keys ids;      /* that the texts name, in order */
    pg_buffer starts; /* of size_t: where each text's ids start */
    pg_vertex *found; /* for each id */
    size_t next;      /* the id that the second parse comes to next */
} Parser;

static bool note_id(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    Parser *parser = context;
    if (parser->lookup.graph->named) {
        pg_keys_add_text(&parser->ids, id);
    } else {
        uint64_t storage[2];
        pg_keys_add(&parser->ids, pg_integer_key(number, storage));
    }
    *vertex = 0;
    return true;
}

static bool take_vertex(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    (void)id;
    (void)number;
    Parser *parser = context;
    *vertex = parser->found[parser->next++];
    return *vertex >= 0;
}

/* Collective. Finds the vertices that the texts name. Faults are left to the second parse. */
static void find_vertices(Parser *parser) {
    if (!pg_type_holds_vertex(parser->type)) {
        return;
    }
    const pg_vertex_finder finder = {note_id, parser, parser->lookup.graph->named};
    pg_arena scratch = {0};
    pg_buffer problem = {0};
    void *value = pg_arena_zeroed(&scratch, 1, parser->type->size);
    pg_keys_clear(&parser->ids);
    parser->starts.size = 0;
    for (size_t i = 0; i < pg_keys_count(&parser->texts); i++) {
        pg_buffer_put(&parser->starts, &(size_t){pg_keys_count(&parser->ids)}, sizeof(size_t));
        pg_parse_value(parser->type, pg_keys_at(&parser->texts, i), &finder, value, &scratch,
                       &problem);
        problem.size = 0;
    }
    pg_buffer_free(&problem);
    pg_arena_free(&scratch);
    pg_array_free(parser->found);
    parser->found = pg_lookup_find(&parser->lookup, &parser->ids);
}

static bool parse_text(Parser *parser, size_t index, void *value, pg_arena *arena,
                       pg_buffer *problem) {
    const pg_vertex_finder finder = {take_vertex, parser, parser->lookup.graph->named};
    parser->next = parser->starts.size > 0 ? ((const size_t *)parser->starts.data)[index] : 0;
    return pg_parse_value(parser->type, pg_keys_at(&parser->texts, index), &finder, value, arena,
                          problem);
}

static void free_parser(Parser *parser) {
    pg_lookup_free(&parser->lookup);
    pg_keys_free(&parser->texts);
    pg_keys_free(&parser->ids);
    pg_buffer_free(&parser->starts);
    pg_array_free(parser->found);
}

bool pg_graph_parse_value(const pg_graph *graph, const pg_type *type, const char *text, void *value,
                          pg_arena *arena, pg_buffer *problem) {
    Parser parser = {.lookup = pg_lookup_create(graph), .type = type};
    pg_keys_add_text(&parser.texts, pg_span_of(text));
    find_vertices(&parser);
    bool parsed = parse_text(&parser, 0, value, arena, problem);
    free_parser(&parser);
    return parsed;
}

typedef struct {
    uint64_t place;
    pg_slot slot;
} Row;

typedef struct {
    const pg_graph *graph;
    pg_column *column;
    Parser parser;
    pg_buffer rows;   /* of Row: one for each of the parser's texts */
    uint64_t *places; /* for each own vertex, the place of its first row and one; 0 for none */
    uint64_t fault_place;
    pg_buffer fault; /* the first that this rank has seen, in the order of the input */
    pg_buffer problem;
} Filler;

/* Sends up to a round of rows to their owners. False once this rank has none left. */
static bool post_rows(const Filler *filler, pg_reader *reader, pg_buffer *out) {
    for (int round = 0; round < ROUND_BATCHES; round++) {
        const pg_batch *batch = pg_reader_next(reader);
        if (batch == NULL) {
            return false;
        }
        for (size_t i = 0; i < batch->vertices; i++) {
            uint64_t storage[2];
            pg_key key = filler->graph->named ? batch->vertex.names[i]
                                              : pg_integer_key(batch->vertex.numbers[i], storage);
            pg_buffer *letter = &out[pg_lookup_owner(&filler->parser.lookup, key)];
            pg_key_pack(letter, key);
            pg_buffer_put(letter, &batch->places[i], sizeof *batch->places);
            pg_buffer_put(letter, &batch->values[i].size, sizeof(size_t));
            pg_buffer_put(letter, batch->values[i].at, batch->values[i].size);
        }
    }
    return true;
}

/* Takes over the text of `problem`. A row may be both a repeat and malformed, and which shows first
 * depends on the ranks, so the repeat always wins. */
static void record_fault(Filler *filler, uint64_t place, bool repeat) {
    if (filler->fault.size == 0 || place < filler->fault_place + repeat) {
        filler->fault.size = 0;
        pg_buffer_put(&filler->fault, filler->problem.data, filler->problem.size);
        filler->fault_place = place;
    }
    filler->problem.size = 0;
}

static pg_excerpt quoted_id(const pg_graph *graph, pg_key key) {
    pg_buffer text = {0};
    pg_put_key(graph, key, &text);
    pg_excerpt excerpt = pg_span_excerpt((pg_span){text.data, text.size});
    pg_buffer_free(&text);
    return excerpt;
}

static void take_row(Filler *filler, pg_key key, uint64_t place, pg_span text) {
    pg_slot slot = pg_ids_find_own(filler->graph, key);
    if (slot < 0) {
        pg_buffer_printf(
            &filler->problem,
            "the graph has no vertex %s; to add vertices without edges, use --vertices",
            quoted_id(filler->graph, key).text);
        record_fault(filler, place, false);
        return;
    }
    uint64_t *first = &filler->places[slot];
    if (*first != 0) {
        pg_buffer_printf(&filler->problem, "vertex %s has a value on an earlier line too",
                         quoted_id(filler->graph, key).text);
        record_fault(filler, place < *first ? *first - 1 : place, true);
    }
    if (*first == 0 || place < *first) {
        *first = place + 1;
        pg_keys_add_text(&filler->parser.texts, text);
        pg_buffer_put(&filler->rows, &(Row){place, slot}, sizeof(Row));
    }
}

static void take_letter(Filler *filler, pg_cursor letter) {
    while (letter.left > 0) {
        pg_key key = pg_key_unpack(&letter);
        uint64_t place = 0;
        pg_span text = {0};
        pg_cursor_get(&letter, &place, sizeof place);
        pg_cursor_get(&letter, &text.size, sizeof text.size);
        text.at = pg_cursor_take(&letter, text.size);
        take_row(filler, key, place, text);
    }
}

static void store_rows(Filler *filler) {
    pg_column *column = filler->column;
    find_vertices(&filler->parser);
    pg_cursor rows = pg_buffer_cursor(&filler->rows);
    for (size_t i = 0; rows.left > 0; i++) {
        Row row = {0};
        pg_cursor_get(&rows, &row, sizeof row);
        if (!parse_text(&filler->parser, i, pg_column_at(column, row.slot), &column->heap,
                        &filler->problem)) {
            record_fault(filler, row.place, false);
        }
    }
    filler->rows.size = 0;
    pg_keys_clear(&filler->parser.texts);
}

static void read_rows(Filler *filler, pg_reader *reader) {
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    bool more = true;
    do {
        more = more && post_rows(filler, reader, out);
        pg_exchange(out, in);
        for (int rank = 0; rank < pg_ranks(); rank++) {
            take_letter(filler, pg_buffer_cursor(&in[rank]));
        }
        store_rows(filler);
    } while (pg_sum_all(more) > 0);
    pg_rank_buffers_free(out);
    pg_rank_buffers_free(in);
}

static void report_fault(Filler *filler, const pg_reader *reader) {
    if (filler->fault.size > 0) {
        pg_reader_locate(reader, filler->fault_place, &filler->problem);
        pg_exit(PG_EXIT_FAILURE, filler->fault_place, "%s: error: %s",
                pg_buffer_text(&filler->problem), pg_buffer_text(&filler->fault));
    }
}

/* The lowest rank speaks, so the message names the smallest vertex. */
static void refuse_gaps(const Filler *filler, const char *path) {
    const pg_graph *graph = filler->graph;
    uint64_t gaps = 0;
    pg_slot first = 0;
    for (pg_slot slot = graph->own - 1; slot >= 0; slot--) {
        gaps += filler->places[slot] == 0;
        first = filler->places[slot] == 0 ? slot : first;
    }
    uint64_t total = pg_sum_all(gaps);
    if (gaps > 0) {
        uint64_t storage[2];
        pg_exit(PG_EXIT_FAILURE, 0,
                "%s: error: no line for vertex %s (%" PRIu64 " of %d vertices have none); add the "
                "lines, or give `input %s` a default",
                path, quoted_id(graph, pg_ids_key(graph, first, storage)).text, total,
                graph->vertices, filler->column->name);
    }
}

static void fill_gaps(const Filler *filler, const void *fallback) {
    pg_column *column = filler->column;
    const void *kept = NULL; /* lists are immutable, so all gaps can share one copy */
    for (pg_slot slot = 0; slot < filler->graph->own; slot++) {
        if (filler->places[slot] != 0) {
            continue;
        }
        void *cell =
            memcpy(pg_column_at(column, slot), kept != NULL ? kept : fallback, column->type->size);
        if (kept == NULL) {
            pg_value_keep(column->type, cell, &column->heap);
            kept = cell;
        }
    }
}

void pg_graph_read_input(const pg_graph *graph, const char *path, const void *fallback,
                         pg_column *column) {
    Filler filler = {.graph = graph,
                     .column = column,
                     .parser = {.lookup = pg_lookup_create(graph), .type = column->type},
                     .places = pg_array((size_t)graph->own, sizeof *filler.places)};
    pg_buffer error = {0};
    const pg_team team = pg_whole_team();
    pg_reader *reader =
        pg_reader_open_values(&team, path, column->name, column->type, graph->named, &error);
    pg_require(reader != NULL, &error);
    read_rows(&filler, reader);
    pg_require(pg_reader_finish(reader, &error), &error);
    report_fault(&filler, reader);
    pg_reader_close(reader);
    if (fallback == NULL) {
        refuse_gaps(&filler, path);
    } else {
        fill_gaps(&filler, fallback);
    }
    pg_wait_for_all();
    free_parser(&filler.parser);
    pg_array_free(filler.places);
    pg_buffer_free(&filler.rows);
    pg_buffer_free(&filler.fault);
    pg_buffer_free(&filler.problem);
}
