#include "core/arena.h"

#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { FIRST_BLOCK = 4096, LARGEST_STEP = 16 << 20 };

struct pg_arena_block {
    pg_arena_block *older;
    size_t size;
};

void pg_arena_grow(pg_arena *arena, size_t size) {
    size_t step = arena->reserved < LARGEST_STEP ? arena->reserved + FIRST_BLOCK : LARGEST_STEP;
    size_t room = size < step ? step : size + 8;
    pg_arena_block *block = pg_array(room + sizeof *block, 1);
    *block = (pg_arena_block){arena->block, room};
    *arena = (pg_arena){(char *)(block + 1), room, block, arena->reserved + room};
}

void *pg_arena_zeroed(pg_arena *arena, size_t count, size_t size) {
    return memset(pg_arena_take(arena, count * size), 0, count * size);
}

char *pg_arena_printf(pg_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pg_arena_take(arena, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void pg_arena_drop_blocks(pg_arena *arena, const pg_arena *mark) {
    while (arena->block != mark->block) {
        pg_arena_block *older = arena->block->older;
        pg_array_free(arena->block);
        arena->block = older;
    }
}

void pg_arena_free(pg_arena *arena) {
    pg_arena_rewind(arena, &(pg_arena){0});
}
