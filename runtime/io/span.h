/* A piece of text that something else owns. It has no NUL at its end. */
#ifndef PG_IO_SPAN_H
#define PG_IO_SPAN_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *at;
    size_t size;
} pg_span;

static inline bool pg_is_blank(char character) {
    return character == ' ' || character == '\t';
}

static inline bool pg_is_digit(char character) {
    return character >= '0' && character <= '9';
}

/* Without its first `offset` bytes. */
static inline pg_span pg_span_from(pg_span text, size_t offset) {
    return offset == 0 ? text : (pg_span){text.at + offset, text.size - offset};
}

pg_span pg_span_of(const char *text);
/* Without the spaces and tabs at both ends. */
pg_span pg_span_trim(pg_span text);
bool pg_span_equal(pg_span a, pg_span b);
/* Whether any of `characters` is in the text. */
bool pg_span_holds(pg_span text, const char *characters);

/* These ignore the case of ASCII letters. `words` is a list with a space between words. */
bool pg_span_alike(pg_span a, pg_span b);
bool pg_span_is(pg_span text, const char *word);
bool pg_span_among(pg_span text, const char *words);
bool pg_span_starts_with(pg_span text, const char *prefix);
bool pg_span_ends_with(pg_span text, const char *suffix);

/* Removes the first word, up to a space or tab, from `text`, and returns it; empty at the end. */
pg_span pg_span_take_word(pg_span *text);

/* The bytes in the first UTF-8 character of a text that is not empty; 0 if it is not valid. */
size_t pg_span_character_size(pg_span text);
bool pg_span_is_utf8(pg_span text);

/* For messages: in single quotes, cut short, and with control characters spelled out. */
typedef struct {
    char text[208];
} pg_excerpt;

pg_excerpt pg_span_excerpt(pg_span text);

#endif
