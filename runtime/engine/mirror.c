/* A section is either every exported value, in the order agreed at load, or (position, value)
 * pairs. Its first word says which. Deferred faults go on the next channel. */
#include "engine/mirror.h"

#include "core/memory.h"
#include "engine/edges.h"
#include "engine/list.h"
#include "engine/mail.h"

typedef enum { FORM_ALL, FORM_PAIRS } Form;

static size_t slot_count(void) {
    return (size_t)pg.graph.high - (size_t)pg.graph.low;
}

static char *cell(const pg_mirror *mirror, void *by_slot, pg_slot slot) {
    return (char *)by_slot + (ptrdiff_t)slot * (ptrdiff_t)mirror->type->size;
}

/* The common sizes become one move. */
PG_INLINE void copy_value(void *to, const void *from, size_t size) {
    if (size == 4) {
        memcpy(to, from, 4);
    } else if (size == 8) {
        memcpy(to, from, 8);
    } else {
        memcpy(to, from, size);
    }
}

static void drop_faults(pg_mirror *mirror) {
    if (mirror->faults != NULL) {
        pg_array_free(mirror->faults + pg.graph.low);
        mirror->faults = NULL;
    }
}

static void hold_fault(pg_mirror *mirror, pg_slot slot, pg_deferred fault) {
    if (mirror->faults == NULL) {
        mirror->faults = (pg_deferred *)pg_array(slot_count(), sizeof fault) - pg.graph.low;
    }
    mirror->faults[slot] = fault;
    mirror->disturbed = true;
}

void pg_mirror_defer(pg_mirror *mirror, pg_slot slot) {
    hold_fault(mirror, slot, pg_defer(slot));
}

static void allocate(pg_mirror *mirror) {
    mirror->store = (pg_column){.type = mirror->type};
    mirror->store.data = pg_array(slot_count(), mirror->type->size);
    mirror->values = cell(mirror, mirror->store.data, -pg.graph.low);
    if (mirror->tracked) {
        /* Under a tolerance a part of the graph goes quiet, and its edges count, not its vertices.
         */
        bool whole = pg.settings.tolerance > 0 && mirror->type->kind == PG_FLOAT;
        mirror->changes = pg_changes_create(
            mirror->type, whole ? slot_count() : pg_worth_listing(slot_count()), true);
    }
}

pg_slots pg_mirror_begin(pg_mirror *mirror, const void *rest) {
    bool zeroed = mirror->values == NULL;
    if (zeroed) {
        allocate(mirror);
    }
    if (mirror->tracked && !mirror->warm) {
        pg_column_fill(&mirror->store, slot_count(), rest, zeroed);
    }
    bool borrowed = mirror->borrows;
    if (borrowed) {
        memset(mirror->values, 0, (size_t)pg.graph.own * mirror->type->size);
    }
    if (mirror->tracked) {
        pg_column_tidy(&mirror->store, slot_count());
    } else {
        pg_arena_free(&mirror->store.heap); /* every value is about to be replaced */
    }
    /* To see which lists changed takes a copy of each, which does not pay while most do. */
    mirror->borrows = mirror->watched && !mirror->type->flat && !mirror->dirty.sparse;
    mirror->changes.count = borrowed || mirror->borrows ? mirror->changes.capacity : 0;
    /* Faults are not remembered: after one, everything is computed and every fault sent again. */
    mirror->disturbed = mirror->faults != NULL;
    drop_faults(mirror);
    if (!mirror->watched) {
        return (pg_slots){NULL, pg.graph.own};
    }
    if (mirror->disturbed || borrowed) {
        pg_frontier_fill(&mirror->dirty);
    }
    return pg_frontier_take(&mirror->dirty);
}

static pg_buffer *open_section(const pg_mirror *mirror, int rank, Form form) {
    pg_buffer *out = pg_mail_to(rank, mirror->channel);
    pg_buffer_put(out, &(int64_t){form}, sizeof(int64_t));
    return out;
}

static size_t exported_to(int rank) {
    return pg.graph.export_bounds[rank + 1] - pg.graph.export_bounds[rank];
}

static void send_all(const pg_mirror *mirror, int rank) {
    const pg_slot *exports = pg.graph.exports + pg.graph.export_bounds[rank];
    size_t count = exported_to(rank);
    size_t size = mirror->type->size;
    pg_buffer *out = open_section(mirror, rank, FORM_ALL);
    if (mirror->type->flat) {
        const char *values = mirror->values;
        char *packed = pg_buffer_extend(out, count * size);
        for (size_t i = 0; i < count; i++) {
            copy_value(packed + i * size, values + (size_t)exports[i] * size, size);
        }
    }
    for (size_t i = 0; i < count && !mirror->type->flat; i++) {
        pg_value_pack(mirror->type, cell(mirror, mirror->values, exports[i]), out);
    }
    pg.counters.messages += count;
}

/* How many times a value goes to a rank: once, or uncombined once for each edge that leads there.
 */
static size_t copies(const pg_mirror *mirror, pg_slot own, int rank) {
    size_t count = mirror->per_edge == 0;
    for (int direction = 0; direction < PG_DIRECTIONS; direction++) {
        if ((mirror->per_edge >> direction & 1) == 0) {
            continue;
        }
        const pg_adjacency *list = &pg.graph.lists[pg_reverse((pg_direction)direction)];
        for (size_t edge = list->start[own]; edge < list->start[own + 1]; edge++) {
            count += list->slot[edge] >= pg.graph.slot_bounds[rank] &&
                     list->slot[edge] < pg.graph.slot_bounds[rank + 1];
        }
    }
    return count;
}

/* The first position from `at` on whose export is not below `own`. Slots mostly come in ascending
 * order, so the search gallops from where the last one ended. */
static size_t seek(const pg_slot *exports, size_t count, size_t at, pg_slot own) {
    size_t low = at > 0 && exports[at - 1] >= own ? 0 : at;
    size_t high = low;
    for (size_t stride = 1; high < count && exports[high] < own; stride *= 2) {
        low = high + 1;
        high += stride;
    }
    for (high = high < count ? high : count; low < high;) {
        size_t middle = low + (high - low) / 2;
        low = exports[middle] < own ? middle + 1 : low;
        high = exports[middle] < own ? high : middle;
    }
    return low;
}

static void send_pairs(const pg_mirror *mirror, int rank, pg_slots own) {
    const pg_slot *exports = pg.graph.exports + pg.graph.export_bounds[rank];
    const size_t count = exported_to(rank);
    pg_buffer *out = NULL;
    size_t at = 0;
    PG_EACH (slot, own) {
        if (slot < exports[0] || slot > exports[count - 1]) {
            continue;
        }
        at = seek(exports, count, at, slot);
        for (size_t left = exports[at] == slot ? copies(mirror, slot, rank) : 0; left > 0; left--) {
            out = out != NULL ? out : open_section(mirror, rank, FORM_PAIRS);
            pg_buffer_put(out, &(pg_slot){(pg_slot)at}, sizeof(pg_slot));
            pg_value_pack(mirror->type, cell(mirror, mirror->values, slot), out);
            pg.counters.messages++;
        }
    }
}

static void send_faults(const pg_mirror *mirror, int rank) {
    const pg_slot *exports = pg.graph.exports + pg.graph.export_bounds[rank];
    pg_buffer *out = pg_mail_to(rank, mirror->channel + 1);
    for (size_t i = 0; i < exported_to(rank); i++) {
        pg_deferred fault = mirror->faults[exports[i]];
        if (fault.kind != PG_FAULT_NONE) {
            fault.where = (int32_t)i;
            pg_buffer_put(out, &fault, sizeof fault);
        }
    }
}

void pg_mirror_send(pg_mirror *mirror) {
    mirror->warm = true;
    const pg_changes *changes = &mirror->changes;
    /* A log that is kept whole may list more than are worth picking out. */
    bool few = !pg_changes_full(changes) && changes->count <= 2 * pg_worth_listing(slot_count());
    for (int rank = 0; rank < pg.ranks; rank++) {
        if (exported_to(rank) == 0) {
            continue;
        }
        if (mirror->changes_only && few) {
            send_pairs(mirror, rank, (pg_slots){changes->slots, (pg_slot)changes->count});
        } else if (mirror->per_edge != 0) {
            send_pairs(mirror, rank, (pg_slots){NULL, pg.graph.own});
        } else {
            send_all(mirror, rank);
        }
        if (mirror->faults != NULL) {
            send_faults(mirror, rank);
        }
    }
}

static void receive_value(pg_mirror *mirror, pg_slot slot, pg_cursor *in) {
    const pg_type *type = mirror->type;
    pg_changes *changes = &mirror->changes;
    char *value = cell(mirror, mirror->values, slot);
    if (!mirror->tracked || pg_changes_full(changes)) {
        pg_value_unpack(type, value, in, &mirror->store.heap);
        return;
    }
    char *old = (char *)changes->values + changes->count * type->size;
    copy_value(old, value, type->size);
    pg_value_unpack(type, value, in, &mirror->store.heap);
    pg_changes_note(changes, slot, pg_value_compare(type, old, value) != 0);
}

static void receive_all(pg_mirror *mirror, int rank, pg_cursor *in) {
    const pg_slot *bounds = pg.graph.slot_bounds;
    if (!mirror->type->flat) {
        for (pg_slot slot = bounds[rank]; slot < bounds[rank + 1]; slot++) {
            receive_value(mirror, slot, in);
        }
        return;
    }
    PG_EACH_BLOCK (block, bounds[rank], bounds[rank + 1]) {
        if (mirror->tracked) {
            pg_changes_save(mirror->changes, mirror->values, block);
        }
        pg_cursor_get(in, cell(mirror, mirror->values, block.from),
                      (size_t)(block.to - block.from) * mirror->type->size);
        if (mirror->tracked) {
            mirror->changes = pg_changes_find(mirror->changes, mirror->values, block);
        }
    }
}

void pg_mirror_receive(pg_mirror *mirror) {
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_slot first = pg.graph.slot_bounds[rank];
        pg_cursor in = pg_mail_from(rank, mirror->channel);
        int64_t form = FORM_PAIRS;
        pg_cursor_get(&in, &form, in.left > 0 ? sizeof form : 0);
        if (form == FORM_ALL) {
            receive_all(mirror, rank, &in);
        }
        while (in.left > 0) {
            pg_slot position = 0;
            pg_cursor_get(&in, &position, sizeof position);
            receive_value(mirror, first + position, &in);
        }
        for (in = pg_mail_from(rank, mirror->channel + 1); in.left > 0;) {
            pg_deferred fault;
            pg_cursor_get(&in, &fault, sizeof fault);
            hold_fault(mirror, first + fault.where, fault);
        }
    }
}

void pg_mirror_recall(pg_mirror *mirror, pg_slots slots) {
    size_t size = mirror->type->size;
    if (mirror->before == NULL) {
        mirror->before = cell(mirror, pg_engine_array(slot_count(), size), -pg.graph.low);
    }
    for (pg_slot i = 0; i < slots.count; i++) {
        pg_slot slot = slots.items[i];
        copy_value(cell(mirror, mirror->before, slot), cell(mirror, mirror->values, slot), size);
    }
    for (size_t i = 0; i < mirror->changes.count; i++) {
        copy_value(cell(mirror, mirror->before, mirror->changes.slots[i]),
                   (char *)mirror->changes.values + i * size, size);
    }
}

void pg_mirror_reset(pg_mirror *mirror) {
    mirror->warm = false;
    pg_frontier_fill(&mirror->dirty);
}

void pg_mirror_free(pg_mirror *mirror) {
    pg_mirror_reset(mirror);
    drop_faults(mirror);
    pg_column_free(&mirror->store);
    pg_changes_free(&mirror->changes);
    mirror->borrows = false;
    mirror->values = NULL;
}
