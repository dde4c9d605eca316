/* Vertex files, attribute files, and the text of values. */
#include "fuzz/readers.h"
#include "io/text.h"

#include <stdlib.h>

static const pg_type *const edge_item[] = {&pg_type_edge};
static const pg_type edges = {
    .kind = PG_LIST, .size = sizeof(pg_list), .count = 1, .parts = edge_item};

static bool find_one(void *context, pg_span id, int64_t number, pg_vertex *vertex) {
    (void)context, (void)number;
    *vertex = 0;
    return id.size % 8 != 0;
}

static void label_one(void *context, pg_vertex vertex, pg_buffer *out) {
    (void)context, (void)vertex;
    pg_buffer_puts(out, "7");
}

/* Whatever is read as a value must be read the same once it has been written. */
static void check_round_trip(const pg_type *type, pg_span text, bool named) {
    const pg_vertex_finder finder = {find_one, NULL, named};
    pg_arena arena = {0};
    pg_buffer written = {0};
    pg_buffer problem = {0};
    void *first = pg_arena_take(&arena, type->size);
    void *second = pg_arena_take(&arena, type->size);
    if (pg_parse_value(type, text, &finder, first, &arena, &problem)) {
        pg_format_value(type, first, &(pg_vertex_writer){label_one, NULL, named}, &written);
        text = (pg_span){written.data, written.size};
        if (!pg_parse_value(type, text, &finder, second, &arena, &problem) ||
            pg_value_compare(type, first, second) != 0) {
            abort();
        }
    }
    pg_buffer_free(&written);
    pg_buffer_free(&problem);
    pg_arena_free(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const pg_type *const types[] = {&pg_type_float,  &pg_type_int,  &pg_type_bool,
                                           &pg_type_vertex, &pg_type_edge, &edges};
    enum { TYPES = sizeof types / sizeof *types };
    const unsigned choices = choices_of(data, size);
    const bool named = (choices & 1) != 0;
    const char *path = file_with(data, size);
    for (int i = 0; i < TYPES; i++) {
        check_round_trip(types[i], (pg_span){(const char *)data, size - (size > 0)}, named);
    }
    const unsigned type = (choices >> 1) % (TYPES + 1);
    check_agreement(type < TYPES ? (Input){.paths = {path}, .type = types[type], .named = named}
                                 : (Input){.vertices = path},
                    size);
    return 0;
}
