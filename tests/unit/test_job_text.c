/* The small pieces of text that a job reads and writes: options, quantities and HTML. */
#include "job/html.h"
#include "job/options.h"
#include "job/units.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void options_and_graphs_mix(void **state) {
    (void)state;
    char *words[] = {"sv",     "a.txt", "-pa=1", "-o",     "-x",    "--stats=s=1", "-",      "-p",
                     "ab=x=y", "-p",    "a=2",   "--plan", "delta", "--",          "--quiet"};
    pg_options options;
    pg_options_parse(&options, "sv", sizeof words / sizeof *words, words);
    assert_int_equal(options.load.path_count, 3);
    assert_string_equal(options.load.paths[1], "-");
    assert_string_equal(options.load.paths[2], "--quiet");
    assert_false(options.quiet);
    assert_string_equal(options.output, "-x");
    assert_string_equal(options.stats, "s=1");
    assert_string_equal(pg_assignment(&options.params, "a"), "2");
    assert_string_equal(pg_assignment(&options.params, "ab"), "x=y");
    assert_null(pg_assignment(&options.params, "b"));
    assert_int_equal(options.settings.forced_plan, PG_PLAN_DELTA);
    pg_options_free(&options);
}

static void a_launcher_can_tell_values_from_graphs(void **state) {
    (void)state;
    assert_true(pg_job_option_takes_value("-o"));
    assert_true(pg_job_option_takes_value("--checkpoint-every"));
    assert_false(pg_job_option_takes_value("-ox.tsv"));
    assert_false(pg_job_option_takes_value("--stats=x"));
    assert_false(pg_job_option_takes_value("--quiet"));
    assert_false(pg_job_option_takes_value("--check"));
}

static void quantities_keep_to_three_digits(void **state) {
    (void)state;
    assert_string_equal(pg_grouped(999).text, "999");
    assert_string_equal(pg_grouped(UINT64_MAX).text, "18,446,744,073,709,551,615");
    assert_string_equal(pg_counted(1, "vertex", "vertices").text, "1 vertex");
    assert_string_equal(pg_counted(1000, "vertex", "vertices").text, "1,000 vertices");
    assert_string_equal(pg_duration(0.0009999).text, "1 ms");
    assert_string_equal(pg_duration(0.9999).text, "1 s");
    assert_string_equal(pg_duration(125).text, "2 min 05 s");
    assert_string_equal(pg_duration(7500).text, "2 h 05 min");
    assert_string_equal(pg_byte_size(1023).text, "0.999 KiB");
    assert_string_equal(pg_byte_size(UINT64_MAX).text, "16 EiB");
}

static void text_stays_text_in_html(void **state) {
    (void)state;
    pg_buffer out = {0};
    pg_html_text("<a b='c'>&\"é\x01\xff\n", &out);
    assert_string_equal(pg_buffer_text(&out),
                        "&#60;a b=&#39;c&#39;&#62;&#38;&#34;é&#xfffd;&#xfffd;\n");
    pg_buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_and_graphs_mix),
        cmocka_unit_test(a_launcher_can_tell_values_from_graphs),
        cmocka_unit_test(quantities_keep_to_three_digits),
        cmocka_unit_test(text_stays_text_in_html),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
