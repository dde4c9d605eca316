/* Argument vectors. No shell ever reads one, so no word needs quoting. Words are not copied, and
 * the vectors live in the arena. */
#ifndef DRIVER_WORDS_H
#define DRIVER_WORDS_H

#include "base/vec.h"

#include <stdbool.h>

/* Once it has a word, `items` ends in NULL, as exec needs. */
typedef VEC(const char *) Words;

void words_add(pg_arena *arena, Words *words, const char *word);
/* `list` ends in NULL, or is NULL. */
void words_add_all(pg_arena *arena, Words *words, const char *const *list);
#define WORDS_ADD(arena, words, ...)                                                               \
    words_add_all(arena, words, (const char *const[]){__VA_ARGS__, NULL})

/* Adds the runs of `text` between blanks. `text` may be NULL. */
void words_add_split(pg_arena *arena, Words *words, const char *text);

/* The command in an environment variable: the path of a program, or else a program and its options
 * split at blanks. `fallback` is the program where the variable is unset or blank. */
Words command_from(pg_arena *arena, const char *variable, const char *fallback);

/* The variable's value; NULL where it is unset or empty. */
const char *setting(const char *variable);

bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);

#endif
