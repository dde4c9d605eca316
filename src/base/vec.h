/* Growing arrays in an arena. A zeroed VEC is empty and ready. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "core/arena.h"

#define VEC(Item)                                                                                  \
    struct {                                                                                       \
        __typeof__(Item) *items;                                                                   \
        int count, capacity;                                                                       \
    }

/* Returns storage with room for one more item, which is `items` unless that is full. */
void *vec_make_room(pg_arena *arena, void *items, int count, int *capacity, size_t size);

/* The item is evaluated after room is made, so it must not push to the same VEC. */
#define VEC_PUSH(arena, vec, ...)                                                                  \
    ((vec).items = vec_make_room(arena, (vec).items, (vec).count, &(vec).capacity,                 \
                                 sizeof(__typeof__(*(vec).items))),                                \
     (vec).items[(vec).count] = (__VA_ARGS__), (void)(vec).count++)

/* Loops with `index` over the items, including any that are pushed meanwhile. */
#define VEC_EACH(index, vec) for (int(index) = 0; (index) < (vec).count; (index)++)

#define NEW(arena, Type) ((Type *)pg_arena_zeroed(arena, 1, sizeof(Type)))

#endif
