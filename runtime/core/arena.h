/* Memory that is released all at once. A zeroed pg_arena is empty and ready. */
#ifndef PG_CORE_ARENA_H
#define PG_CORE_ARENA_H

#include "core/fatal.h"

#include <stddef.h>

typedef struct pg_arena_block pg_arena_block;

typedef struct {
    char *next;
    size_t left;           /* bytes after `next` in the newest block */
    pg_arena_block *block; /* the newest */
    size_t reserved;       /* bytes in all blocks */
} pg_arena;

/* Opens a block of at least `size` bytes. */
void pg_arena_grow(pg_arena *arena, size_t size);

/* Uninitialized and 8-byte aligned. */
PG_INLINE void *pg_arena_take(pg_arena *arena, size_t size) {
    size = (size + 7) & ~(size_t)7;
    if (PG_UNLIKELY(size >= arena->left)) {
        pg_arena_grow(arena, size);
    }
    void *taken = arena->next;
    arena->next += size;
    arena->left -= size;
    return taken;
}

void *pg_arena_zeroed(pg_arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
char *pg_arena_printf(pg_arena *arena, const char *format, ...) PG_PRINTF(2, 3);

/* A copy of an arena is a mark: rewinding to it releases all that was taken since. */
void pg_arena_drop_blocks(pg_arena *arena, const pg_arena *mark);

PG_INLINE void pg_arena_rewind(pg_arena *arena, const pg_arena *mark) {
    if (PG_UNLIKELY(arena->block != mark->block)) {
        pg_arena_drop_blocks(arena, mark);
    }
    *arena = *mark;
}

void pg_arena_free(pg_arena *arena);

#endif
