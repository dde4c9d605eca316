/* Numbers to text and back, against the C library. The word arithmetic that stands in for vector
 * instructions on other processors is tested here too. */
#define PG_NO_VECTORS
#include "io/number.h"
#include "io/words.h"
#include "unit/io_checks.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { TRIALS = 30000 };

static const char *float_text(double value) {
    static char text[PG_NUMBER_ROOM];
    *pg_put_float(text, value) = '\0';
    return text;
}

static double random_float(void) {
    uint64_t bits = random_bits() >> 1;
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return isfinite(value) ? value : 1;
}

static void check_integer(int64_t value) {
    char text[PG_NUMBER_ROOM];
    char expected[PG_NUMBER_ROOM];
    *pg_put_integer(text, value) = '\0';
    snprintf(expected, sizeof expected, "%" PRId64, value);
    assert_string_equal(text, expected);
    int64_t back = 0;
    assert_true(pg_parse_id(pg_span_of(text), &back) && back == value);
}

static void integers_round_trip(void **state) {
    (void)state;
    check_integer(INT64_MAX);
    check_integer(INT64_MIN);
    for (int64_t power = 1, digits = 1; digits <= 19; power *= ++digits <= 19 ? 10 : 1) {
        check_integer(power - 1);
        check_integer(power);
        check_integer(-power);
    }
    for (int i = 0; i < TRIALS; i++) {
        check_integer((int64_t)random_bits() >> random_below(64));
    }
}

static void ids_are_written_one_way(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int64_t value;
    } loose[] = {{"007", 7}, {"+7", 7}, {"-0", 0}, {"70.00", 70}, {"1e+05", 100000}, {"00", 0}};
    static const char *const neither[] = {"",
                                          "-",
                                          "9223372036854775808",
                                          "-9223372036854775809",
                                          "18446744073709551617",
                                          "1.5",
                                          "1 2",
                                          "0x1",
                                          "1e-1",
                                          "1e17",
                                          "inf",
                                          "."};
    int64_t value = 0;
    for (size_t i = 0; i < COUNT(loose); i++) {
        assert_false(pg_parse_id(pg_span_of(loose[i].text), &value));
        assert_true(pg_parse_integer(pg_span_of(loose[i].text), &value));
        assert_int_equal(value, loose[i].value);
    }
    for (size_t i = 0; i < COUNT(neither); i++) {
        assert_false(pg_parse_id(pg_span_of(neither[i]), &value));
        assert_false(pg_parse_integer(pg_span_of(neither[i]), &value));
    }
}

static void floats_take_their_usual_forms(void **state) {
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {{-0.0, "0"},
                 {-3, "-3"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {1250.25, "1250.25"},
                 {1e-4, "0.0001"},
                 {-1.5e-5, "-1.5e-05"},
                 {1e15, "1000000000000000"},
                 {1e16, "1e+16"},
                 {1e23, "1e+23"},
                 {5e-324, "5e-324"},
                 {-INFINITY, "-inf"},
                 {DBL_MAX, "1.7976931348623157e+308"},
                 {0x1p52 - 0.5, "4503599627370495.5"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_string_equal(float_text(cases[i].value), cases[i].text);
    }
}

static int significant_digits(const char *text) {
    int count = 0;
    int zeros = 0;
    for (; *text != '\0' && *text != 'e'; text++) {
        zeros += *text == '0' && count > 0;
        if (*text > '0') {
            count += zeros + 1;
            zeros = 0;
        }
    }
    return count;
}

static void check_shortest(double value) {
    const char *text = float_text(value);
    double back = 0;
    assert_true(strtod(text, NULL) == value);
    assert_true(pg_parse_float(pg_span_of(text), &back) && back == value);
    char shorter[400];
    int digits = significant_digits(text);
    snprintf(shorter, sizeof shorter, "%.*g", digits - 1, value);
    assert_true(digits <= 1 || (value > 0x1p53 && value < 1e16) || strtod(shorter, NULL) != value);
}

static void floats_are_shortest(void **state) {
    (void)state;
    for (int exponent = -1074; exponent < 1024; exponent++) {
        check_shortest(ldexp(1, exponent));
        check_shortest(nextafter(ldexp(1, exponent), 0));
    }
    for (int i = 0; i < TRIALS; i++) {
        check_shortest(random_float());
        check_shortest((double)random_below(1000000) / pow(10, (double)random_below(12)));
    }
}

static void check_parse(const char *text) {
    double expected = strtod(text, NULL);
    double value = 0;
    bool valid = pg_parse_float(pg_span_of(text), &value);
    if (valid ? value != expected : !isinf(expected)) {
        fail_msg("%s gave %a, not %a", text, value, expected);
    }
}

static void floats_are_rounded_rightly(void **state) {
    (void)state;
    char text[64];
    for (int i = 0; i < TRIALS; i++) {
        snprintf(text, sizeof text, "%" PRIu64 "e%d", random_bits() >> random_below(64),
                 (int)random_below(680) - 350);
        check_parse(text);
        /* Just halfway between two floats. */
        snprintf(text, sizeof text, "%" PRIu64 ".5", UINT64_C(1) << 52 | random_bits() >> 12);
        check_parse(text);
    }
}

static void floats_have_a_plain_syntax(void **state) {
    (void)state;
    static const char *const valid[] = {"-.5", "5.", "+1E3", "Infinity", "-INF", "1e-999999999999"};
    static const char *const invalid[] = {"",     ".",   "e5",    "1e", "nan",
                                          "0x10", "1,5", "1e400", "--1"};
    double value = 0;
    for (size_t i = 0; i < COUNT(valid); i++) {
        assert_true(pg_parse_float(pg_span_of(valid[i]), &value));
        assert_true(value == strtod(valid[i], NULL));
    }
    for (size_t i = 0; i < COUNT(invalid); i++) {
        assert_false(pg_parse_float(pg_span_of(invalid[i]), &value));
    }
    assert_true(pg_parse_float(pg_span_of("-0.0"), &value) && !signbit(value));
}

static void portable_masks_match_their_bytes(void **state) {
    (void)state;
    for (int trial = 0; trial < TRIALS; trial++) {
        char bytes[16];
        char least = (char)(1 + random_below(127));
        char most = (char)((size_t)least + random_below(128 - (size_t)least));
        uint32_t between = 0;
        uint32_t either = 0;
        for (int i = 0; i < 16; i++) {
            bytes[i] = (char)random_bits();
            between |= (uint32_t)(bytes[i] >= least && bytes[i] <= most) << i;
            either |= (uint32_t)(bytes[i] == least || bytes[i] == most) << i;
        }
        assert_int_equal(pg_mask_between(bytes, least, most), between);
        assert_int_equal(pg_mask_either(bytes, least, most), either);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_round_trip),
        cmocka_unit_test(ids_are_written_one_way),
        cmocka_unit_test(floats_take_their_usual_forms),
        cmocka_unit_test(floats_are_shortest),
        cmocka_unit_test(floats_are_rounded_rightly),
        cmocka_unit_test(floats_have_a_plain_syntax),
        cmocka_unit_test(portable_masks_match_their_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
