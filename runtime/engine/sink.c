#include "engine/sink.h"

#include "core/memory.h"
#include "engine/engine.h"
#include "engine/mail.h"

static void make_room(pg_sink *sink) {
    if (sink->capacity < sink->table.places) {
        sink->capacity = sink->table.places + (sink->table.places - sink->table.window);
        sink->cells = pg_array_resize(sink->cells, sink->capacity, sink->size);
    }
}

void pg_sink_begin(pg_sink *sink) {
    pg_table_clear(&sink->table, !sink->combines);
    pg_arena_free(&sink->heap);
    make_room(sink);
    sink->in = (pg_cursor){0};
    sink->next_rank = 0;
}

void *pg_sink_new_cell(pg_sink *sink, pg_vertex target, bool *fresh) {
    *fresh = true;
    bool apart = !sink->combines && !pg_is_own(&pg.graph, target - pg.graph.first);
    size_t place =
        apart ? pg_table_append(&sink->table, target) : pg_table_enter(&sink->table, target, fresh);
    make_room(sink);
    return sink->cells + place * sink->size;
}

void pg_sink_send(pg_sink *sink) {
    if (pg.ranks == 1) {
        return;
    }
    pg_arena mark = pg.scratch;
    pg_buffer **sections = pg_arena_zeroed(&pg.scratch, (size_t)pg.ranks, sizeof(pg_buffer *));
    for (size_t i = 0; i < pg_table_count(&sink->table); i++) {
        pg_entry entry = pg_table_entry(&sink->table, i);
        if (pg_is_own(&pg.graph, entry.key - pg.graph.first)) {
            continue;
        }
        int rank = pg_owner(&pg.graph, pg.ranks, entry.key);
        if (sections[rank] == NULL) {
            sections[rank] = pg_mail_to(rank, sink->channel);
        }
        pg_buffer_put(sections[rank], &entry.key, sizeof entry.key);
        pg_value_pack(sink->type, sink->cells + entry.place * sink->size, sections[rank]);
        pg.counters.messages++;
    }
    pg_arena_rewind(&pg.scratch, &mark);
}

bool pg_sink_next(pg_sink *sink, pg_vertex *target, void *cell) {
    while (sink->in.left == 0) {
        if (sink->next_rank == pg.ranks) {
            return false;
        }
        sink->in = pg_mail_from(sink->next_rank++, sink->channel);
    }
    pg_cursor_get(&sink->in, target, sizeof *target);
    pg_value_unpack(sink->type, cell, &sink->in, &sink->heap);
    return true;
}

void pg_sink_free(pg_sink *sink) {
    pg_table_free(&sink->table);
    pg_array_free(sink->cells);
    pg_arena_free(&sink->heap);
    sink->cells = NULL;
    sink->capacity = 0;
}
