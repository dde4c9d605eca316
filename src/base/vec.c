#include "base/vec.h"

#include <string.h>

void *vec_make_room(pg_arena *arena, void *items, int count, int *capacity, size_t size) {
    if (count < *capacity) {
        return items;
    }
    *capacity = count < 2 ? 4 : count * 2;
    void *larger = pg_arena_zeroed(arena, (size_t)*capacity, size);
    if (count > 0) {
        memcpy(larger, items, (size_t)count * size);
    }
    return larger;
}
