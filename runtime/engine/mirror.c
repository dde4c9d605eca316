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
        size_t capacity = pg_changes_capacity(slot_count(), false);
        mirror->changes = (pg_changes){pg_array(capacity, sizeof(pg_slot)),
                                       pg_array(capacity, mirror->type->size), capacity, 0};
    }
}

pg_slots pg_mirror_begin(pg_mirror *mirror, const void *rest) {
    if (mirror->values == NULL) {
        allocate(mirror);
    }
    for (pg_slot slot = pg.graph.low; mirror->tracked && !mirror->warm && slot < pg.graph.high;
         slot++) {
        copy_value(cell(mirror, mirror->values, slot), rest, mirror->type->size);
    }
    if (mirror->tracked) {
        pg_column_tidy(&mirror->store, slot_count());
    } else {
        pg_arena_free(&mirror->store.heap); /* every value is about to be replaced */
    }
    mirror->changes.count = 0;
    /* Faults are not remembered: after one, everything is computed and every fault sent again. */
    mirror->disturbed = mirror->faults != NULL;
    drop_faults(mirror);
    if (!mirror->watched) {
        return (pg_slots){NULL, pg.graph.own};
    }
    if (mirror->disturbed) {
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

static void send_pairs(const pg_mirror *mirror, pg_slots own) {
    if (own.count == 0) {
        return;
    }
    const pg_export_index *index = pg_exports_by_slot();
    pg_arena mark = pg.scratch;
    pg_buffer **sections = pg_arena_zeroed(&pg.scratch, (size_t)pg.ranks, sizeof(pg_buffer *));
    for (pg_slot i = 0; i < own.count; i++) {
        pg_slot slot = pg_slot_at(own, i);
        for (size_t at = index->start[slot]; at < index->start[slot + 1]; at++) {
            pg_export to = index->exports[at];
            if (sections[to.rank] == NULL) {
                sections[to.rank] = open_section(mirror, to.rank, FORM_PAIRS);
            }
            for (size_t left = copies(mirror, slot, to.rank); left > 0; left--) {
                pg_buffer_put(sections[to.rank], &to.position, sizeof to.position);
                pg_value_pack(mirror->type, cell(mirror, mirror->values, slot), sections[to.rank]);
                pg.counters.messages++;
            }
        }
    }
    pg_arena_rewind(&pg.scratch, &mark);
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
    if (pg.graph.export_bounds[pg.ranks] == 0) {
        return;
    }
    bool listed = mirror->changes_only && !pg_changes_full(&mirror->changes);
    if (listed) {
        send_pairs(mirror, (pg_slots){mirror->changes.slots, (pg_slot)mirror->changes.count});
    } else if (mirror->per_edge != 0) {
        send_pairs(mirror, (pg_slots){NULL, pg.graph.own});
    }
    for (int rank = 0; rank < pg.ranks; rank++) {
        if (!listed && mirror->per_edge == 0 && exported_to(rank) > 0) {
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
    for (pg_slot slot = pg.graph.slot_bounds[rank]; in->left > 0; slot++) {
        if (mirror->type->flat && (!mirror->tracked || pg_changes_full(&mirror->changes))) {
            pg_cursor_get(in, cell(mirror, mirror->values, slot), in->left);
        } else {
            receive_value(mirror, slot, in);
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
    pg_array_free(mirror->changes.slots);
    pg_array_free(mirror->changes.values);
    mirror->values = NULL;
    mirror->changes = (pg_changes){0};
}
