/* Three significant digits, in the unit that keeps them between 1 and 999. */
#include "job/units.h"

#include <inttypes.h>
#include <stdio.h>

pg_phrase pg_grouped(uint64_t count) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    pg_phrase phrase = {{0}};
    char *at = phrase.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            *at++ = ',';
        }
        *at++ = digits[i];
    }
    return phrase;
}

pg_phrase pg_counted(uint64_t count, const char *one, const char *many) {
    pg_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.26s %s", pg_grouped(count).text,
             count == 1 ? one : many);
    return phrase;
}

pg_phrase pg_duration(double seconds) {
    pg_phrase phrase;
    long minutes = (long)(seconds / 60);
    if (seconds < 0.9995e-3) {
        snprintf(phrase.text, sizeof phrase.text, "%.3g µs", seconds * 1e6);
    } else if (seconds < 0.9995) {
        snprintf(phrase.text, sizeof phrase.text, "%.3g ms", seconds * 1e3);
    } else if (minutes < 2) {
        snprintf(phrase.text, sizeof phrase.text, "%.3g s", seconds);
    } else if (minutes < 60) {
        snprintf(phrase.text, sizeof phrase.text, "%ld min %02ld s", minutes, (long)seconds % 60);
    } else {
        snprintf(phrase.text, sizeof phrase.text, "%ld h %02ld min", minutes / 60, minutes % 60);
    }
    return phrase;
}

pg_phrase pg_byte_size(uint64_t bytes) {
    static const char *const UNITS[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    double amount = (double)bytes;
    int unit = 0;
    while (amount >= 999.5) {
        amount /= 1024;
        unit++;
    }
    pg_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.3g %s", amount, UNITS[unit]);
    return phrase;
}
