#include "engine/fix.h"

#include "engine/engine.h"
#include "engine/list.h"
#include "engine/mail.h"

/* Brings `before` up to date for some vertices, and says whether any of them differed. */
static bool catch_up(pg_fix *fix, pg_slots span) {
    const pg_type *type = fix->field->type;
    bool differs = false;
    for (pg_slot i = 0; i < span.count; i++) {
        char *then = pg_column_at(&fix->before, pg_slot_at(span, i));
        const char *now = pg_column_at(fix->field, pg_slot_at(span, i));
        if ((differs && type->flat) || pg_value_compare(type, then, now) != 0) {
            differs = true;
            memcpy(then, now, type->size);
            pg_value_keep(type, then, &fix->before.heap);
        }
    }
    pg_column_tidy(&fix->before, (size_t)pg.graph.own);
    return differs;
}

/* The same for all vertices of a flat field. Equal bytes are equal values, but not the reverse. */
static bool catch_up_flat(pg_fix *fix) {
    const pg_type *type = fix->field->type;
    pg_slot own = pg.graph.own;
    PG_EACH_BLOCK (block, 0, own) {
        size_t bytes = (size_t)(block.to - block.from) * type->size;
        bool same = memcmp(pg_column_at(&fix->before, block.from),
                           pg_column_at(fix->field, block.from), bytes) == 0;
        for (pg_slot slot = block.from; !same && slot < block.to; slot++) {
            if (pg_value_compare(type, pg_column_at(&fix->before, slot),
                                 pg_column_at(fix->field, slot)) != 0) {
                memcpy(pg_column_at(&fix->before, slot), pg_column_at(fix->field, slot),
                       (size_t)(own - slot) * type->size);
                return true;
            }
        }
    }
    return false;
}

static bool compare(pg_fix *fix) {
    pg_slots touched = pg_frontier_take(&fix->touched);
    return touched.items == NULL && fix->field->type->flat ? catch_up_flat(fix)
                                                           : catch_up(fix, touched);
}

void pg_fix_begin(pg_fix *fix) {
    fix->running = true;
    fix->differs = false;
    if (fix->compares) {
        fix->before = (pg_column){.name = fix->field->name, .type = fix->field->type};
        pg_column_create(&fix->before, (size_t)pg.graph.own);
        pg_frontier_fill(&fix->touched);
        compare(fix);
    }
}

void pg_fix_end(pg_fix *fix) {
    fix->running = false;
    pg_column_free(&fix->before);
}

void pg_fix_send(pg_fix *fix, int channel) {
    bool differs = (fix->compares && compare(fix)) || fix->differs;
    fix->differs = false;
    for (int rank = 0; differs && rank < pg.ranks; rank++) {
        pg_buffer_put(pg_mail_to(rank, channel), &differs, sizeof differs);
    }
}

void pg_fix_receive(pg_fix *fix, int channel) {
    fix->holds = true;
    for (int rank = 0; rank < pg.ranks && fix->holds; rank++) {
        fix->holds = pg_mail_from(rank, channel).left == 0;
    }
}

void pg_fix_restore(pg_fix *fix, bool differs, pg_column *before) {
    if (before == NULL) {
        pg_fix_begin(fix);
    } else {
        fix->running = true;
        fix->before = *before;
        pg_frontier_fill(&fix->touched);
    }
    if (before != NULL && !fix->compares) {
        differs |= compare(fix);
        pg_column_free(&fix->before);
    }
    fix->differs = differs;
}
