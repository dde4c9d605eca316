/* A checkpoint's files: what is written comes back, and no damage goes unnoticed. */
#include "job/encoding.h"
#include "job/manifest.h"
#include "job/part.h"

#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include <cmocka.h>

static const pg_type *const EDGE[] = {&pg_type_edge};
static const pg_type EDGES = {PG_LIST, sizeof(pg_list), false, 1, EDGE, NULL};

static char folder[] = "/tmp/palgol-part-XXXXXX";
static char path[sizeof folder + 8];

static int make_folder(void **state) {
    (void)state;
    bool made = mkdtemp(folder) != NULL;
    snprintf(path, sizeof path, "%s/part", folder);
    return made ? 0 : -1;
}

static int remove_folder(void **state) {
    (void)state;
    return rmdir(folder);
}

static void values_are_stored_without_padding(void **state) {
    (void)state;
    static const char STORED[] = "\1\0\0\0\0\0\0\0"
                                 "\2\1\0\0"
                                 "\0\0\0\0\0\0\xf8\x3f";
    pg_buffer bytes = {0};
    pg_encode(&EDGES, &(pg_list){&(pg_edge){258, 1.5}, 1}, 1, &bytes);
    assert_int_equal(bytes.size, sizeof STORED - 1);
    assert_memory_equal(bytes.data, STORED, bytes.size);
    pg_buffer_free(&bytes);
}

static bool decodes(const pg_type *type, const char *bytes, size_t size) {
    pg_arena arena = {0};
    pg_decoder decoder = {{bytes, size}, 10, &arena};
    bool valid = pg_decode(&decoder, type, pg_arena_take(&arena, type->size), 1);
    pg_arena_free(&arena);
    return valid;
}

static void impossible_values_are_refused(void **state) {
    (void)state;
    assert_true(decodes(&pg_type_vertex, "\x09\0\0\0", 4));
    assert_true(decodes(&pg_type_vertex, "\xff\xff\xff\x7f", 4));
    assert_false(decodes(&pg_type_vertex, "\x0a\0\0\0", 4));
    assert_false(decodes(&pg_type_vertex, "\x09\0\0", 3));
    assert_false(decodes(&pg_type_bool, "\2", 1));
    assert_false(decodes(&pg_type_float, "\0\0\0\0\0\0\xf8\x7f", 8));
    assert_false(decodes(&EDGES, "\0\0\0\0\0\1\0\0", 8));
    assert_false(decodes(&EDGES, "\xff\xff\xff\xff\xff\xff\xff\xff", 8));
}

static int version_of(const char *text, size_t size) {
    pg_buffer copy = {0};
    pg_buffer_put(&copy, text, size);
    int version = pg_manifest_read(&copy);
    pg_buffer_free(&copy);
    return version;
}

static void a_manifest_notices_any_change(void **state) {
    (void)state;
    pg_buffer manifest = {0};
    pg_buffer text = {0};
    pg_manifest_add(&manifest, "loop 10: %d %d", 3, 4);
    pg_manifest_add(&manifest, "loop 1: 5 6");
    pg_manifest_write(&manifest, &text);
    for (size_t at = 0; at < text.size; at++) {
        assert_int_equal(version_of(text.data, at), 0);
        text.data[at] ^= 2;
        assert_int_equal(version_of(text.data, text.size), 0);
        text.data[at] ^= 2;
    }
    assert_int_equal(pg_manifest_read(&text), 1);
    uint64_t numbers[3];
    assert_true(pg_manifest_numbers(pg_manifest_find(&text, "loop %d", 1), numbers, 2));
    assert_int_equal(numbers[0] * 10 + numbers[1], 56);
    assert_false(pg_manifest_numbers(pg_manifest_find(&text, "loop 1"), numbers, 3));
    assert_null(pg_manifest_find(&text, "loop"));
    pg_buffer_free(&manifest);
    pg_buffer_free(&text);
}

/* Two columns over some vertices, whose values follow from the vertex. */
typedef struct {
    pg_column numbers, lists;
    pg_column *both[2];
} Columns;

static void create(Columns *columns, pg_slot count) {
    *columns =
        (Columns){{.type = &pg_type_int}, {.type = &EDGES}, {&columns->numbers, &columns->lists}};
    pg_column_create(&columns->numbers, (size_t)count);
    pg_column_create(&columns->lists, (size_t)count);
}

static void release(Columns *columns) {
    pg_column_free(&columns->numbers);
    pg_column_free(&columns->lists);
}

static pg_part write_part(pg_vertex first, pg_vertex end) {
    Columns columns;
    create(&columns, end - first);
    for (pg_vertex vertex = first; vertex < end; vertex++) {
        pg_edge *edges = pg_arena_zeroed(&columns.lists.heap, 2, sizeof *edges);
        edges[0] = (pg_edge){vertex, vertex / 2.0};
        ((pg_int *)columns.numbers.data)[vertex - first] = -(pg_int)vertex;
        ((pg_list *)columns.lists.data)[vertex - first] = (pg_list){edges, vertex % 3};
    }
    pg_part part = {path, 77, first, end, 2, columns.both};
    assert_true(pg_part_write(&part));
    release(&columns);
    part.columns = NULL;
    return part;
}

/* Reads as a rank that owns `own` vertices from `first`, and checks them if no problem is found. */
static const char *read_part(pg_part part, pg_vertex first, pg_slot own) {
    Columns columns;
    create(&columns, own);
    part.columns = columns.both;
    const char *problem =
        pg_part_read(&part, &(pg_graph){.vertices = 100000, .first = first, .own = own});
    for (pg_vertex vertex = first; problem == NULL && vertex < first + own; vertex++) {
        bool stored = vertex >= part.first && vertex < part.end;
        pg_list list = ((pg_list *)columns.lists.data)[vertex - first];
        assert_int_equal(((pg_int *)columns.numbers.data)[vertex - first], stored ? -vertex : 0);
        assert_int_equal(list.size, stored ? vertex % 3 : 0);
        assert_true(list.size == 0 || ((const pg_edge *)list.items)->w == vertex / 2.0);
    }
    release(&columns);
    return problem;
}

static void a_part_is_read_by_any_range(void **state) {
    (void)state;
    static const pg_vertex CUTS[] = {0, 100, 101, 16483, 16484, 16485, 32868, 40000, 40001};
    enum { COUNT = sizeof CUTS / sizeof *CUTS };
    pg_part part = write_part(100, 40000);
    for (size_t from = 0; from < COUNT; from++) {
        for (size_t to = from; to < COUNT; to++) {
            assert_null(read_part(part, CUTS[from], CUTS[to] - CUTS[from]));
        }
    }
    unlink(path);
}

static void a_part_notices_any_change(void **state) {
    (void)state;
    pg_part part = write_part(3, 8);
    pg_part of_another = part;
    of_another.salt++;
    assert_string_equal(read_part(of_another, 3, 5), "its checksum is wrong");
    int file = open(path, O_RDWR);
    off_t size = lseek(file, 0, SEEK_END);
    for (off_t at = 0; at < size; at++) {
        unsigned char byte = 0;
        assert_int_equal(pread(file, &byte, 1, at), 1);
        assert_int_equal(pwrite(file, &(unsigned char){byte ^ 8}, 1, at), 1);
        assert_non_null(read_part(part, 3, 5));
        assert_int_equal(pwrite(file, &byte, 1, at), 1);
    }
    for (off_t length = size + 1; length >= 0; length--) {
        assert_int_equal(ftruncate(file, length), 0);
        assert_int_equal(read_part(part, 3, 5) == NULL, length == size);
    }
    close(file);
    unlink(path);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_are_stored_without_padding),
        cmocka_unit_test(impossible_values_are_refused),
        cmocka_unit_test(a_manifest_notices_any_change),
        cmocka_unit_test(a_part_is_read_by_any_range),
        cmocka_unit_test(a_part_notices_any_change),
    };
    return cmocka_run_group_tests(tests, make_folder, remove_folder);
}
