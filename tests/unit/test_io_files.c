/* How input is stored and gathered: archives, encodings, pipes, parts, vertex files and limits. */
#include "io/bounds.h"
#include "io/pack.h"
#include "unit/io_checks.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static const Input g = {.paths = {"g"}};

static void write_buffer(const char *path, pg_buffer *text) {
    write_bytes(path, text->data, text->size);
    pg_buffer_free(text);
}

static void write_repeated(const char *path, const char *head, const char *middle, size_t times,
                           const char *tail) {
    pg_buffer text = {0};
    pg_buffer_puts(&text, head);
    for (size_t i = 0; i < times; i++) {
        pg_buffer_puts(&text, middle);
    }
    pg_buffer_puts(&text, tail);
    write_buffer(path, &text);
}

static void expect_valid(const Input *input) {
    Reading reading = read_input(input, 2);
    assert_string_equal(reading.valid ? "" : pg_buffer_text(&reading.text), "");
    free_reading(&reading);
}

static void every_truncation_of_an_archive_is_an_error(void **state) {
    (void)state;
    for (pg_packing packing = PG_GZIP; packing <= PG_ZSTD; packing++) {
        pg_buffer packed = {0};
        pg_pack(packing, pg_span_of("1 2\n3 4\n5 67\n"), &packed);
        for (size_t size = 4; size < packed.size; size++) {
            write_bytes("g", packed.data, size);
            Reading reading = read_input(&g, 1);
            assert_non_null(strstr(pg_buffer_text(&reading.text), "archive is truncated"));
            free_reading(&reading);
        }
        pg_buffer_puts(&packed, "trailing text");
        write_buffer("g", &packed);
        expect_reading(&g, packing == PG_GZIP ? "g:4: error: the gzip archive is damaged"
                                              : "g:4: error: the zstd archive is damaged");
    }
}

static void utf16_is_decoded(void **state) {
    (void)state;
    static const char little[] = "\377\376\351\0 \0\75\330\0\336\r\0\n\0";
    static const char big[] = "\376\377\0\351\0 \330\75\336\0";
    write_bytes("g", little, sizeof little - 1);
    expect_reading(&g, "\303\251>\360\237\230\200");
    pg_buffer packed = {0};
    pg_pack(PG_GZIP, (pg_span){big, sizeof big - 1}, &packed);
    write_buffer("g", &packed);
    expect_reading(&g, "\303\251>\360\237\230\200");
    write_bytes("g", big, sizeof big - 3);
    expect_reading(&g, "g:1: error: the UTF-16 text is damaged or truncated");
    write_bytes("g", little + 2, sizeof little - 3);
    expect_reading(&g, "g:1: error: this line has a NUL byte");
}

static void a_pipe_is_read_once_from_its_start(void **state) {
    (void)state;
    static const char text[] = "Title\nsource,target\n1,2\n3,4";
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], text, sizeof text - 1), sizeof text - 1);
    close(ends[1]);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    Reading reading = read_input(&(Input){.paths = {"-"}, .options = {.block_bytes = 3}}, 2);
    assert_string_equal(pg_buffer_text(&reading.text), "1>2 3>4");
    free_reading(&reading);
    expect_reading(&(Input){.paths = {"-", "-"}},
                   "<stdin>: error: cannot read: it is a pipe, given");
}

static void parts_make_one_graph(void **state) {
    (void)state;
    const Input parts = {.paths = {"parts"}, .options = {.weights = true}};
    assert_int_equal(mkdir("parts", 0777), 0);
    write_text("parts/_SUCCESS", "");
    expect_reading(&parts, "parts: error: cannot read: the folder holds no parts");
    write_text("parts/.part-0.crc", "\1\2");
    write_text("parts/part-0", "w,dst,src\n5,b,a\n");
    write_text("parts/part-1", "");
    write_text("parts/part-2", "6,c,b\n");
    write_text("parts/part-3", "w,dst,src\n7,d,c\n");
    expect_reading(&parts, "a>b:5 b>c:6 c>d:7");
    write_text("parts/part-1", "8,x,y\n9,x\n");
    write_text("parts/part-2", "oops\n");
    expect_reading(&parts, "parts/part-1:2: error: expected a source and a target");
    expect_reading(&(Input){.paths = {"absent"}}, "absent: error: cannot read: No such file");
}

static void other_tables_in_a_folder_are_not_edges(void **state) {
    (void)state;
    const Input folder = {.paths = {"tables"}};
    assert_int_equal(mkdir("tables", 0777), 0);
    write_text("tables/nodes.csv", "id,age\n1,30\n");
    expect_reading(&folder, "1>30");
    write_text("tables/edges.csv", "1,2\n");
    expect_reading(&folder, "tables/nodes.csv:1: error: by its header this is a table of vertices");
    write_text("tables/x.e", "3 4\n");
    write_text("tables/x.v", "5\n");
    expect_reading(&folder, "3>4 5");
}

static void files_may_differ_but_not_in_direction(void **state) {
    (void)state;
    write_text("a", "1 2\n");
    write_text("b", "3,4,5\n");
    write_text("c", "% sym unweighted\n1 2\n");
    expect_reading(&(Input){.paths = {"a", "b"}, .options = {.weights = true}}, "1>2:1 3>4:5");
    expect_reading(&(Input){.paths = {"a", "c"}}, "c: error: this file is undirected and a is");
}

static void vertex_files_add_vertices(void **state) {
    (void)state;
    write_text("x.e", "1 2\n");
    write_text("x.v", "1\n9\n");
    expect_reading(&(Input){.paths = {"x.e"}}, "1>2 1 9");
    expect_reading(&(Input){.paths = {"x.v", "x.e"}}, "1>2 1 9");
    const Input listed = {.paths = {"g"}, .vertices = "v"};
    write_text("g", "1 2\n");
    write_text("v", "person,label\n7,Jo Doe\n");
    expect_reading(&listed, "1>2 7");
    static const char *const later[] = {"Label,Id\nx,7\n", ",id\n0,7\n", "age,id\n30,7\n",
                                        "\"id\"\n\"1\" 7\n", "person,user\n7,8\n"};
    for (size_t i = 0; i < COUNT(later); i++) {
        write_text("v", later[i]);
        expect_reading(&listed, "1>2 7");
    }
    write_text("g", "a b,c\n");
    write_text("v", "name\nNew York\nDoe, J\n");
    expect_reading(&listed, "a b>c New York Doe");
    write_text("g", "a b\tc\n");
    expect_reading(&listed, "a b>c New York Doe, J");
}

static void the_first_thousand_rows_decide_the_ids(void **state) {
    (void)state;
    write_repeated("g", "# c\nu v\n", "1 2\n", PG_DECIDING_ROWS - 1, "3 007\n");
    expect_summary(&g,
                   "g: edge list, separated by blanks, header on line 2, edges from 'u' to 'v'\n"
                   "skipped 1 comment line\n"
                   "ids are names, because line 1002 of g has '007'; --ids numbers would read that "
                   "as an integer\n");
    write_repeated("g", "# c\nu v\n", "1 2\n", PG_DECIDING_ROWS, "3 007\n");
    expect_reading(&g, "g:1003: error: the id '007' is not a plain 64-bit integer, as those of the "
                       "first rows are; give --ids names");
    expect_valid(&(Input){.paths = {"g"}, .options = {.ids = PG_IDS_NAMES}});
    write_repeated("g", "", "1 2\n", 2 * PG_DECIDING_ROWS, "3 4 5\n");
    expect_reading(&(Input){.paths = {"g"}, .options = {.weights = true}},
                   "g:2001: error: the row '3 4 5' has a weight, but the first rows have none");
}

static void the_summary_leaves_nothing_out(void **state) {
    (void)state;
    write_text("g", "Title\nfrom;to;km\n#x;y;1\na;b;1\nfrom;to;km\nb;c;2\n");
    expect_summary(&(Input){.paths = {"g"}, .options = {.weights = true}},
                   "g: edge list, separated by semicolons, header on line 2, edges from 'from' to "
                   "'to', weights in 'km'\n"
                   "skipped 1 comment line, 1 title row, 1 repeated header\n"
                   "ids are names, because line 4 of g has 'a'\n");
    write_text("g", "1 2 3 4\n2 3\n");
    expect_summary(&g, "g: edge list, separated by blanks; its rows differ in length, and each was "
                       "read as one edge\nids are integers\n");
}

static void limits_are_as_stated(void **state) {
    (void)state;
    write_repeated("g", "a b\nb ", "x", PG_LONGEST_NAME, "\n");
    expect_valid(&g);
    write_repeated("g", "a b\nb ", "x", PG_LONGEST_NAME, "x\n");
    expect_reading(&g,
                   "g:2: error: the id 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx...' is "
                   "longer than the limit of 65535 bytes");
    static const char words[] = " 456789012345678901234567890123456789012345678901234567890123456";
    const size_t times = PG_LONGEST_ROW / (sizeof words - 1) - 1;
    write_repeated("g", "1 2\n1 2", words, times, words + 3);
    expect_valid(&g);
    write_repeated("g", "1 2\n1 2", words, times, words + 2);
    expect_reading(&g, "g:2: error: the row is longer than the limit of 16 MiB");
    write_repeated("g", "1\t300000", words, 300000, "\n");
    expect_reading(
        &(Input){.paths = {"g"}, .options = {.format = PG_FORMAT_PREGEL, .ids = PG_IDS_NUMBERS}},
        "g:1: error: the id '4567");
    write_text("g", "1 2\n");
    expect_reading(&(Input){.paths = {"g"}, .options = {.columns = "1,1025"}},
                   "g: error: --columns can choose among the first 1024");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_truncation_of_an_archive_is_an_error),
        cmocka_unit_test(utf16_is_decoded),
        cmocka_unit_test(a_pipe_is_read_once_from_its_start),
        cmocka_unit_test(parts_make_one_graph),
        cmocka_unit_test(other_tables_in_a_folder_are_not_edges),
        cmocka_unit_test(files_may_differ_but_not_in_direction),
        cmocka_unit_test(vertex_files_add_vertices),
        cmocka_unit_test(the_first_thousand_rows_decide_the_ids),
        cmocka_unit_test(the_summary_leaves_nothing_out),
        cmocka_unit_test(limits_are_as_stated),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, NULL);
}
