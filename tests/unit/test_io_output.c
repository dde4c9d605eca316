/* Files that appear only when whole. */
#include "io/output.h"
#include "unit/io_checks.h"

#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static pg_buffer error;

static void expect_file(const char *path, const char *expected) {
    char text[64] = {0};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    assert_int_equal(fread(text, 1, sizeof text - 1, file), strlen(expected));
    fclose(file);
    assert_string_equal(text, expected);
}

static void expect_error(const char *expected) {
    assert_string_equal(pg_buffer_text(&error), expected);
    pg_buffer_free(&error);
}

static bool has_temporary(void) {
    glob_t found;
    bool any = glob(".*.tmp", 0, NULL, &found) == 0;
    globfree(&found);
    return any;
}

static pg_output *begin(const char *path) {
    pg_output *output = pg_output_open(path, &error);
    assert_non_null(output);
    assert_false(has_temporary());
    assert_true(pg_output_begin(output, &error));
    return output;
}

static void finish(pg_output *output) {
    assert_true(pg_output_commit(output, &error));
    pg_output_close(output);
}

static void parts_join_and_replace_the_older_file(void **state) {
    (void)state;
    write_text("joined", "older");
    assert_int_equal(chmod("joined", 0640), 0);
    pg_output *output = begin("joined");
    pg_output *other = pg_output_join("joined", pg_output_temporary(output));
    assert_true(pg_output_write_at(other, 3, "two", 3, &error));
    assert_true(pg_output_write(output, "one", 3, &error));
    finish(other);
    expect_file("joined", "older");
    finish(output);
    expect_file("joined", "onetwo");
    struct stat status;
    assert_true(stat("joined", &status) == 0 && (status.st_mode & 0777) == 0640);
    assert_false(has_temporary());
    assert_null(pg_output_join("joined", "absent"));
}

static void a_link_stays_a_link(void **state) {
    (void)state;
    assert_int_equal(mkdir("folder", 0777) | symlink("real", "folder/link"), 0);
    pg_output *output = begin("folder/link");
    assert_true(pg_output_write(output, "new", 3, &error));
    finish(output);
    expect_file("folder/real", "new");
}

static void an_unwritable_path_is_found_at_once(void **state) {
    (void)state;
    assert_null(pg_output_open("absent/x", &error));
    expect_error("cannot write absent/x: No such file or directory");
    assert_null(pg_output_open(".", &error));
    expect_error("cannot write .: Is a directory");
    assert_int_equal(symlink("loop", "loop"), 0);
    assert_null(pg_output_open("loop", &error));
    expect_error("cannot write loop: Too many levels of symbolic links");
}

static void a_failed_write_leaves_the_older_file(void **state) {
    (void)state;
    write_text("kept", "older");
    pg_output *output = begin("kept");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){2, usual.rlim_max});
    bool written = pg_output_write(output, "newer", 5, &error);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_false(written);
    expect_error("cannot write kept: File too large");
    pg_output_close(output);
    expect_file("kept", "older");
    assert_false(has_temporary());
}

static void an_ending_removes_the_temporary_file(void **state) {
    (void)state;
    for (int by_signal = 0; by_signal < 2; by_signal++) {
        fflush(NULL);
        pid_t child = fork();
        if (child == 0) {
            static pg_output *volatile unfinished; /* so that it is not a leak */
            unfinished = begin("never");
            pg_output_write(unfinished, "x", 1, &error);
            if (by_signal) {
                raise(SIGTERM);
            }
            exit(3);
        }
        int status = 0;
        waitpid(child, &status, 0);
        assert_true(by_signal ? WTERMSIG(status) == SIGTERM : WEXITSTATUS(status) == 3);
        assert_false(has_temporary());

        assert_int_not_equal(access("never", F_OK), 0);
    }
}

static void a_closed_pipe_is_no_error(void **state) {
    (void)state;
    int ends[2];
    char path[32];
    assert_int_equal(pipe(ends), 0);
    snprintf(path, sizeof path, "/dev/fd/%d", ends[1]);
    pg_output *output = begin(path);
    assert_null(pg_output_temporary(output));
    close(ends[0]);
    assert_true(pg_output_write(output, "x", 1, &error) && pg_output_unread(output));
    finish(output);
    close(ends[1]);
}

static void compressed_results_read_back(void **state) {
    (void)state;
    static const char *const paths[] = {"x.tsv.gz", "x.tsv.zst"};
    static const char *const summaries[] = {
        "x.tsv.gz: edge list, gzip, separated by tabs\nids are integers\n",
        "x.tsv.zst: edge list, zstd, separated by tabs\nids are integers\n"};
    for (size_t i = 0; i < COUNT(paths); i++) {
        pg_output *output = begin(paths[i]);
        assert_null(pg_output_temporary(output));
        assert_true(pg_output_write(output, "1\t2\n3", 5, &error));
        assert_true(pg_output_write(output, "\t4\n", 3, &error));
        finish(output);
        expect_reading(&(Input){.paths = {paths[i]}}, "1>2 3>4");
        expect_summary(&(Input){.paths = {paths[i]}}, summaries[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parts_join_and_replace_the_older_file),
        cmocka_unit_test(a_link_stays_a_link),
        cmocka_unit_test(an_unwritable_path_is_found_at_once),
        cmocka_unit_test(a_failed_write_leaves_the_older_file),
        cmocka_unit_test(an_ending_removes_the_temporary_file),
        cmocka_unit_test(a_closed_pipe_is_no_error),
        cmocka_unit_test(compressed_results_read_back),
    };
    return cmocka_run_group_tests(tests, enter_scratch_folder, NULL);
}
