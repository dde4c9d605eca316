#include "engine/engine.h"

#include "comm/comm.h"
#include "core/memory.h"
#include "engine/common.h"
#include "engine/edges.h"

pg_engine pg;

static pg_buffer lasting_arrays;

const char *pg_plan_name(pg_plan plan) {
    static const char *const NAMES[PG_PLAN_COUNT] = {"none",        "bulk",  "dependency",
                                                     "incremental", "delta", "buckets",
                                                     "push",        "pull",  "union-find"};
    return NAMES[plan];
}

void pg_engine_start(const pg_graph *graph, const pg_settings *settings) {
    pg =
        (pg_engine){.graph = *graph, .rank = pg_rank(), .ranks = pg_ranks(), .settings = *settings};
    /* A first block, so that rewinding after each vertex does not release and map one each time. */
    pg_arena_grow(&pg.scratch, (size_t)8 << 20);
}

void pg_engine_stop(void) {
    pg_cursor arrays = pg_buffer_cursor(&lasting_arrays);
    while (arrays.left > 0) {
        void *array = NULL;
        pg_cursor_get(&arrays, &array, sizeof array);
        pg_array_free(array);
    }
    pg_buffer_free(&lasting_arrays);
    pg_arena_free(&pg.scratch);
    pg_common_stop();
    pg_edges_stop();
}

static void *keep(void *array) {
    pg_buffer_put(&lasting_arrays, &array, sizeof array);
    return array;
}

void *pg_engine_array(size_t count, size_t size) {
    return keep(pg_array(count, size));
}

void *pg_engine_room(size_t count, size_t size) {
    return keep(pg_array_unset(count, size));
}

void pg_fault_message(const pg_fault *fault, pg_buffer *out) {
    pg_buffer label = {0};
    bool at_vertex = fault->site.at != PG_NO_VERTEX;
    if (at_vertex) {
        pg_graph_label(&pg.graph, fault->site.at, &label);
    }
    pg_fault_describe(fault, pg.settings.file, at_vertex ? pg_buffer_text(&label) : NULL, out);
    pg_buffer_free(&label);
}

void pg_check_faults(void) {
    pg.checks++;
    if (pg_failed()) {
        static pg_buffer message;
        pg_fault fault = pg_fault_take();
        pg_fault_message(&fault, &message);
        pg_exit(PG_EXIT_FAILURE, pg.checks, "%s", pg_buffer_text(&message));
    }
}
