#include "engine/changes.h"

#include "core/memory.h"
#include "engine/engine.h"

/* Equal bytes are passed over this many values at a time. */
enum { GROUP = 32 };

static pg_changes create(void *allocate(size_t, size_t), const pg_type *type, size_t most,
                         bool with_values) {
    return (pg_changes){.slots = allocate(most + 1, sizeof(pg_slot)),
                        .values = with_values ? allocate(most + 1, type->size) : NULL,
                        .capacity = most + 1,
                        .type = type,
                        .saved = allocate(PG_BLOCK, type->size)};
}

pg_changes pg_changes_create(const pg_type *type, size_t most, bool with_values) {
    return create(pg_array_unset, type, most, with_values);
}

void pg_changes_free(pg_changes *changes) {
    pg_array_free(changes->slots);
    pg_array_free(changes->values);
    pg_array_free(changes->saved);
    *changes = (pg_changes){0};
}

pg_changes pg_changes_open(pg_changes *store, const pg_type *type, bool with_values) {
    size_t own = (size_t)pg.graph.own;
    if (store->slots == NULL) {
        *store =
            create(pg_engine_room, type, with_values ? own : pg_worth_listing(own), with_values);
    }
    return *store;
}

void pg_changes_save(pg_changes changes, const void *array, pg_block block) {
    ptrdiff_t size = (ptrdiff_t)changes.type->size;
    if (!pg_changes_full(&changes)) {
        memcpy(changes.saved, (const char *)array + block.from * size,
               (size_t)((block.to - block.from) * size));
    }
}

/* Unequal bytes may be equal values: zeros of either sign, or tuples apart from their padding. */
PG_INLINE bool differ(pg_kind kind, const pg_type *type, size_t size, const char *a,
                      const char *b) {
    if (kind == PG_FLOAT) {
        return *(const double *)a != *(const double *)b;
    }
    return memcmp(a, b, size) != 0 && (kind != PG_TUPLE || pg_value_compare(type, a, b) != 0);
}

PG_INLINE pg_changes find_as(pg_kind kind, size_t size, pg_changes changes, const char *now,
                             pg_block block) {
    const size_t count = (size_t)(block.to - block.from);
    const char *was = changes.saved;
    for (size_t first = 0; first < count && !pg_changes_full(&changes); first += GROUP) {
        const size_t end = count - first > GROUP ? first + GROUP : count;
        if (memcmp(was + first * size, now + first * size, (end - first) * size) == 0) {
            continue;
        }
        uint32_t differing = 0;
        for (size_t i = end; i-- > first;) {
            differing =
                2 * differing + differ(kind, changes.type, size, was + i * size, now + i * size);
        }
        for (; differing != 0 && !pg_changes_full(&changes); differing &= differing - 1) {
            size_t i = first + (size_t)__builtin_ctz(differing);
            if (changes.values != NULL) {
                memcpy((char *)changes.values + changes.count * size, was + i * size, size);
            }
            changes.slots[changes.count++] = block.from + (pg_slot)i;
        }
    }
    return changes;
}

pg_changes pg_changes_find(pg_changes changes, const void *array, pg_block block) {
    const size_t size = changes.type->size;
    const char *now = (const char *)array + block.from * (ptrdiff_t)size;
    if (pg_changes_full(&changes) ||
        memcmp(changes.saved, now, (size_t)(block.to - block.from) * size) == 0) {
        return changes;
    }
    switch (changes.type->kind) {
    case PG_BOOL:
        return find_as(PG_BOOL, sizeof(bool), changes, now, block);
    case PG_VERTEX:
        return find_as(PG_VERTEX, sizeof(pg_vertex), changes, now, block);
    case PG_INT:
        return find_as(PG_INT, sizeof(pg_int), changes, now, block);
    case PG_FLOAT:
        return find_as(PG_FLOAT, sizeof(double), changes, now, block);
    default:
        return find_as(PG_TUPLE, size, changes, now, block);
    }
}

void pg_frontier_add_changes(pg_frontier *frontier, pg_changes changes) {
    if (changes.count > pg_worth_listing((size_t)pg.graph.own)) {
        pg_frontier_fill(frontier);
    }
    for (size_t i = 0; frontier->sparse && i < changes.count; i++) {
        pg_frontier_add(frontier, changes.slots[i]);
    }
}
