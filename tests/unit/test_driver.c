/* The driver's decisions, as far as they need no C compiler: what a command line asks for, how many
 * ranks an input gets, and how a child's end is told. */
#include "driver/files.h"
#include "driver/process.h"
#include "driver/ranks.h"
#include "driver/request.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cmocka.h>

static pg_arena arena;

static Words split(const char *text) {
    Words words = {0};
    words_add_split(&arena, &words, text);
    return words;
}

static const char *joined(Words words) {
    const char *text = "";
    VEC_EACH (i, words) {
        text = pg_arena_printf(&arena, "%s%s%s", text, i > 0 ? "|" : "", words.items[i]);
    }
    return text;
}

static Request parse(const char *line) {
    Words words = split(line);
    return request_parse(&arena, words.count, (char **)words.items);
}

static void words_split_at_blanks_and_end_in_null(void **state) {
    (void)state;
    Words words = split(" a\t'b  c'\n$d; ");
    assert_string_equal(joined(words), "a|'b|c'|$d;");
    assert_null(words.items[words.count]);
    assert_int_equal(split(" ").count, 0);
    assert_int_equal(split(NULL).count, 0);
}

static void a_build_takes_its_words_in_any_order(void **state) {
    (void)state;
    Request request = parse("palgolc a.c -o job --portable sv.pal b.o c.a d.so");
    assert_int_equal(request.action, ACTION_BUILD);
    assert_string_equal(request.program, "sv.pal");
    assert_string_equal(request.output, "job");
    assert_string_equal(joined(request.extern_files), "a.c|b.o|c.a|d.so");
    assert_true(request.portable);
}

static void switches_hold_on_either_side_of_a_level(void **state) {
    (void)state;
    for (int i = 0; i < OPT_COUNT; i++) {
        assert_true(parse("palgolc sv").options.on[i]);
        assert_false(parse("palgolc -O0 sv").options.on[i]);
        assert_int_equal(parse("palgolc -fno-fuse -O2 sv").options.on[i], i != OPT_FUSE);
        assert_int_equal(parse("palgolc -O0 -O1 sv -fno-merge").options.on[i],
                         i == OPT_FUSE || i == OPT_COMBINE);
    }
}

static void emit_takes_its_form_in_either_spelling(void **state) {
    (void)state;
    assert_int_equal(parse("palgolc --emit=dot sv").form, FORM_DOT);
    assert_int_equal(parse("palgolc sv --emit plan").form, FORM_PLAN);
    assert_int_equal(parse("palgolc --emit=c sv").action, ACTION_EMIT);
}

static void run_keeps_its_own_options_and_passes_the_rest(void **state) {
    (void)state;
    Request request = parse("palgolc run -p k=1 sv a.txt -n 3 -O1 f.c --retries=2 --quiet - -x");
    assert_int_equal(request.action, ACTION_RUN);
    assert_string_equal(request.program, "sv");
    assert_int_equal(request.ranks, 3);
    assert_int_equal(request.retries, 2);
    assert_string_equal(joined(request.extern_files), "f.c");
    assert_string_equal(joined(request.job_arguments), "-p|k=1|a.txt|--quiet|-|-x");
    assert_string_equal(joined(request.graphs), "a.txt|-");
    assert_int_equal(parse("palgolc run sv -n4").ranks, 4);
    assert_int_equal(parse("palgolc run sv -np 5").ranks, 5);
}

static void values_of_job_options_are_never_read_as_palgolcs(void **state) {
    (void)state;
    Request request = parse("palgolc run sv -o out.c --stats -n --seed -O0 g -- -n");
    assert_string_equal(joined(request.job_arguments), "-o|out.c|--stats|-n|--seed|-O0|g|--|-n");
    assert_string_equal(joined(request.graphs), "g|-n");
    assert_int_equal(request.extern_files.count, 0);
    assert_int_equal(request.ranks, 0);
    assert_true(request.options.on[OPT_REORDER]);
}

static void help_after_the_program_is_the_jobs(void **state) {
    (void)state;
    assert_int_equal(parse("palgolc run --help").action, ACTION_HELP);
    assert_int_equal(parse("palgolc sv --help").action, ACTION_HELP);
    assert_string_equal(joined(parse("palgolc run sv --help").job_arguments), "--help");
}

static void ranks_follow_the_input_up_to_the_cores(void **state) {
    (void)state;
    const uint64_t mebibyte = 1 << 20;
    assert_int_equal(ranks_for(0, 8), 1);
    assert_int_equal(ranks_for(8 * mebibyte - 1, 8), 1);
    assert_int_equal(ranks_for(8 * mebibyte, 8), 2);
    assert_int_equal(ranks_for(1000 * mebibyte, 8), 8);
    assert_int_equal(ranks_for(UINT64_MAX, 1), 1);
}

static const char *file_of_size(const char *folder, const char *name, off_t size) {
    const char *path = pg_arena_printf(&arena, "%s/%s", folder, name);
    assert_true(write_file(path, &(pg_buffer){0}));
    assert_int_equal(truncate(path, size), 0);
    return path;
}

static void input_size_counts_parts_compression_and_pipes(void **state) {
    (void)state;
    char folder[] = "/tmp/palgol-test-XXXXXX";
    assert_non_null(mkdtemp(folder));
    Words graphs = {0};
    WORDS_ADD(&arena, &graphs, file_of_size(folder, "a.txt", 100), "no such file");
    file_of_size(folder, "b.gz", 10);
    assert_int_equal(input_bytes(&arena, graphs), 100);
    assert_int_equal(input_bytes(&arena, split(folder)), 140);

    const char *pipe = pg_arena_printf(&arena, "%s/pipe", folder);
    assert_int_equal(mkfifo(pipe, S_IRWXU), 0);
    words_add(&arena, &graphs, pipe);
    assert_int_equal(input_bytes(&arena, graphs), UINT64_MAX);
    remove_tree(folder);
    assert_int_not_equal(access(folder, F_OK), 0);
}

static Ending ending_of(const char *program, const char *script) {
    Child child = {.in = STDIN_FILENO, .out = STDOUT_FILENO, .err = STDERR_FILENO};
    WORDS_ADD(&arena, &child.command, program, "-c", script);
    signals_hold();
    Ending ending = process_run(&child);
    signals_release(0);
    return ending;
}

static void an_ending_tells_status_signal_and_failure_to_start_apart(void **state) {
    (void)state;
    assert_int_equal(ending_of("sh", "exit 127").status, 127);
    assert_int_equal(ending_of("sh", "exit 127").error, 0);
    assert_int_equal(ending_of("/no/such/program", "").error, ENOENT);

    Ending killed = ending_of("sh", "kill -KILL $$");
    assert_int_equal(killed.status, 128 + SIGKILL);
    assert_int_equal(killed.signal, 0);

    Ending stopped = ending_of("sh", "kill -TERM $PPID; exec sleep 60");
    assert_int_equal(stopped.status, 128 + SIGTERM);
    assert_int_equal(stopped.signal, SIGTERM);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_split_at_blanks_and_end_in_null),
        cmocka_unit_test(a_build_takes_its_words_in_any_order),
        cmocka_unit_test(switches_hold_on_either_side_of_a_level),
        cmocka_unit_test(emit_takes_its_form_in_either_spelling),
        cmocka_unit_test(run_keeps_its_own_options_and_passes_the_rest),
        cmocka_unit_test(values_of_job_options_are_never_read_as_palgolcs),
        cmocka_unit_test(help_after_the_program_is_the_jobs),
        cmocka_unit_test(ranks_follow_the_input_up_to_the_cores),
        cmocka_unit_test(input_size_counts_parts_compression_and_pipes),
        cmocka_unit_test(an_ending_tells_status_signal_and_failure_to_start_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
