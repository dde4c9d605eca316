#include "driver/words.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void words_add(pg_arena *arena, Words *words, const char *word) {
    VEC_PUSH(arena, *words, word);
    VEC_PUSH(arena, *words, NULL);
    words->count--;
}

void words_add_all(pg_arena *arena, Words *words, const char *const *list) {
    for (; list != NULL && *list != NULL; list++) {
        words_add(arena, words, *list);
    }
}

void words_add_split(pg_arena *arena, Words *words, const char *text) {
    static const char blanks[] = " \t\n";
    while (text != NULL && *(text += strspn(text, blanks)) != '\0') {
        size_t length = strcspn(text, blanks);
        words_add(arena, words, pg_arena_printf(arena, "%.*s", (int)length, text));
        text += length;
    }
}

Words command_from(pg_arena *arena, const char *variable, const char *fallback) {
    Words command = {0};
    const char *text = setting(variable);
    if (text != NULL && access(text, X_OK) == 0) {
        words_add(arena, &command, text);
    } else {
        words_add_split(arena, &command, text);
    }
    if (command.count == 0) {
        words_add(arena, &command, fallback);
    }
    return command;
}

const char *setting(const char *variable) {
    const char *value = getenv(variable);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcmp(text + length - strlen(suffix), suffix) == 0;
}
