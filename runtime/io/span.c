/* Small operations on borrowed text. Case is folded by hand, so that no locale has a say. */
#include "io/span.h"

#include <stdio.h>
#include <string.h>

enum { EXCERPT_BYTES = 48 };

pg_span pg_span_of(const char *text) {
    return (pg_span){text, strlen(text)};
}

pg_span pg_span_trim(pg_span text) {
    while (text.size > 0 && pg_is_blank(text.at[0])) {
        text = pg_span_from(text, 1);
    }
    while (text.size > 0 && pg_is_blank(text.at[text.size - 1])) {
        text.size--;
    }
    return text;
}

bool pg_span_equal(pg_span a, pg_span b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.at, b.at, a.size) == 0);
}

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool pg_span_alike(pg_span a, pg_span b) {
    if (a.size != b.size) {
        return false;
    }
    for (size_t i = 0; i < a.size; i++) {
        if (folded(a.at[i]) != folded(b.at[i])) {
            return false;
        }
    }
    return true;
}

bool pg_span_is(pg_span text, const char *word) {
    return pg_span_alike(text, pg_span_of(word));
}

bool pg_span_among(pg_span text, const char *words) {
    for (pg_span rest = pg_span_of(words); rest.size > 0;) {
        if (pg_span_alike(text, pg_span_take_word(&rest))) {
            return true;
        }
    }
    return false;
}

bool pg_span_starts_with(pg_span text, const char *prefix) {
    size_t size = strlen(prefix);
    return text.size >= size && pg_span_is((pg_span){text.at, size}, prefix);
}

bool pg_span_ends_with(pg_span text, const char *suffix) {
    size_t size = strlen(suffix);
    return text.size >= size && pg_span_is(pg_span_from(text, text.size - size), suffix);
}

bool pg_span_holds(pg_span text, const char *characters) {
    for (; *characters != '\0' && text.size > 0; characters++) {
        if (memchr(text.at, *characters, text.size) != NULL) {
            return true;
        }
    }
    return false;
}

pg_span pg_span_take_word(pg_span *text) {
    size_t start = 0;
    while (start < text->size && pg_is_blank(text->at[start])) {
        start++;
    }
    size_t end = start;
    while (end < text->size && !pg_is_blank(text->at[end])) {
        end++;
    }
    pg_span word = {pg_span_from(*text, start).at, end - start};
    *text = pg_span_from(*text, end);
    return word;
}

size_t pg_span_character_size(pg_span text) {
    const unsigned char *bytes = (const unsigned char *)text.at;
    unsigned lead = bytes[0];
    if (lead < 0x80) {
        return 1;
    }
    size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || text.size < size) {
        return 0;
    }
    /* The second byte rules out overlong forms, surrogates, and all above U+10FFFF. */
    unsigned least = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    unsigned most = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    bool valid = bytes[1] >= least && bytes[1] <= most;
    for (size_t i = 2; i < size; i++) {
        valid = valid && (bytes[i] & 0xc0) == 0x80;
    }
    return valid ? size : 0;
}

bool pg_span_is_utf8(pg_span text) {
    while (text.size > 0) {
        size_t size = pg_span_character_size(text);
        if (size == 0) {
            return false;
        }
        text = pg_span_from(text, size);
    }
    return true;
}

pg_excerpt pg_span_excerpt(pg_span text) {
    pg_excerpt excerpt = {"'"};
    char *out = excerpt.text + 1;
    size_t done = 0;
    while (done < text.size && done < EXCERPT_BYTES) {
        unsigned char byte = (unsigned char)text.at[done];
        size_t size = pg_span_character_size(pg_span_from(text, done));
        if (size == 0 || byte < ' ' || byte == 0x7f) {
            out += byte == '\t' ? snprintf(out, 5, "\\t") : snprintf(out, 5, "\\x%02x", byte);
            done++;
        } else {
            out = mempcpy(out, text.at + done, size);
            done += size;
        }
    }
    snprintf(out, 5, "%s'", done < text.size ? "..." : "");
    return excerpt;
}
