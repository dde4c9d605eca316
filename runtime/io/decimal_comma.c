#include "io/decimal_comma.h"

#include "io/number.h"

#include <string.h>

enum { GROUP_DIGITS = 3 };

bool pg_may_group_thousands(pg_span text, char mark) {
    text = pg_span_from(text, text.size > 0 && (text.at[0] == '-' || text.at[0] == '+'));
    if (text.size < GROUP_DIGITS + 2 || text.size > 2 * GROUP_DIGITS + 1 || text.at[0] == '0') {
        return false;
    }
    for (size_t i = 0; i < text.size; i++) {
        if (i + GROUP_DIGITS + 1 == text.size ? text.at[i] != mark : !pg_is_digit(text.at[i])) {
            return false;
        }
    }
    return true;
}

pg_span pg_with_decimal_point(pg_span text, pg_arena *arena) {
    const char *comma = text.size > 0 ? memchr(text.at, ',', text.size) : NULL;
    if (comma == NULL) {
        return text;
    }
    char *copy = memcpy(pg_arena_take(arena, text.size), text.at, text.size);
    copy[comma - text.at] = '.';
    double number = 0;
    pg_span changed = {copy, text.size};
    return pg_parse_float(changed, &number) ? changed : text;
}
