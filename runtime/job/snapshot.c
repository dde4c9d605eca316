/* What has a value at each vertex goes into the parts, as a column; the rest is the same on every
 * rank, and goes into the manifest. A column is known by a title that holds its type. */
#include "job/snapshot.h"

#include "engine/engine.h"
#include "engine/fix.h"
#include "job/encoding.h"
#include "job/manifest.h"
#include "job/part.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

typedef struct {
    const char *title;
    pg_column *column;
    pg_fix *fix; /* whose `before` this is; NULL for a field */
    bool found;  /* in the checkpoint that is being restored */
} Entry;

/* Every column that the program can have. */
typedef struct {
    pg_arena arena;
    size_t count;
    Entry *entries;
} Catalog;

static const char *titled(pg_arena *arena, const char *role, const char *name,
                          const pg_type *type) {
    pg_buffer text = {0};
    pg_type_describe(type, &text);
    const char *title = pg_arena_printf(arena, "%s%s %s", role, name, pg_buffer_text(&text));
    pg_buffer_free(&text);
    return title;
}

static void enter(Catalog *catalog, const char *role, const char *name, const pg_type *type,
                  Entry entry) {
    entry.title = titled(&catalog->arena, role, name, type);
    catalog->entries[catalog->count++] = entry;
}

static Catalog catalog_of(const pg_program *program) {
    size_t room = (size_t)program->field_count + 1;
    for (int loop = 0; loop < program->loop_count; loop++) {
        room += (size_t)program->loops[loop].fix_count;
    }
    Catalog catalog = {0};
    catalog.entries = pg_arena_zeroed(&catalog.arena, room, sizeof(Entry));
    for (int i = 0; i < program->field_count; i++) {
        pg_column *column = program->fields[i].column;
        enter(&catalog, "field ", column->name, column->type, (Entry){.column = column});
    }
    if (program->stopped != NULL) {
        enter(&catalog, "", "stopped", &pg_type_bool, (Entry){.column = program->stopped});
    }
    for (int loop = 0; loop < program->loop_count; loop++) {
        const char *role = pg_arena_printf(&catalog.arena, "fix %d ", loop);
        for (int i = 0; i < program->loops[loop].fix_count; i++) {
            pg_fix *fix = program->loops[loop].fixes[i];
            enter(&catalog, role, fix->field->name, fix->field->type,
                  (Entry){.column = &fix->before, .fix = fix});
        }
    }
    return catalog;
}

/* A later let may have the same name, so its place among the globals is part of the title. */
static const char *let_title(const pg_program *program, int index, pg_arena *arena) {
    const pg_global *let = &program->globals[index];
    return titled(arena, pg_arena_printf(arena, "let %d ", index), let->name, let->type);
}

static void save_lets(const pg_program *program, pg_arena *arena, pg_buffer *manifest) {
    for (int index = 0; index < program->global_count; index++) {
        const pg_global *let = &program->globals[index];
        if (let->is_param) {
            continue;
        }
        pg_buffer bytes = {0};
        pg_buffer digits = {0};
        pg_encode(let->type, let->value, 1, &bytes);
        for (size_t i = 0; i < bytes.size; i++) {
            pg_buffer_printf(&digits, "%02x", (unsigned char)bytes.data[i]);
        }
        pg_manifest_add(manifest, "%s: %s", let_title(program, index, arena),
                        pg_buffer_text(&digits));
        pg_buffer_free(&bytes);
        pg_buffer_free(&digits);
    }
}

static void save_loops(const pg_program *program, const Catalog *catalog, pg_buffer *manifest) {
    for (int i = 0; i < program->loop_count; i++) {
        pg_manifest_add(manifest, "loop %d: %" PRId64 " %" PRIu64, i, program->loops[i].finished,
                        program->loops[i].iterations);
    }
    for (size_t i = 0; i < catalog->count; i++) {
        const pg_fix *fix = catalog->entries[i].fix;
        if (fix != NULL && fix->running) {
            pg_manifest_add(manifest, "%s: %" PRIu64, catalog->entries[i].title,
                            pg_max_all(fix->differs));
        }
    }
}

static void save_columns(Catalog *catalog, pg_store *store, pg_buffer *manifest) {
    pg_column **columns = pg_arena_zeroed(&catalog->arena, catalog->count, sizeof *columns);
    size_t count = 0;
    for (size_t i = 0; i < catalog->count; i++) {
        const Entry *entry = &catalog->entries[i];
        if (entry->column->data != NULL) {
            pg_manifest_add(manifest, "column %zu: %s", count, entry->title);
            columns[count++] = entry->column;
        }
    }
    pg_manifest_add(manifest, "columns: %zu", count);
    pg_manifest_add(manifest, "salt: %" PRIu64, store->salt);
    pg_manifest_add(manifest, "parts: %d", pg.ranks);
    for (int rank = 0; rank < pg.ranks; rank++) {
        pg_manifest_add(manifest, "part %d: %d %d", rank, pg.graph.bounds[rank],
                        pg.graph.bounds[rank + 1]);
    }
    pg_part part = {.path = pg_store_part_path(store, 0, pg.rank),
                    .salt = store->salt,
                    .first = pg.graph.first,
                    .end = pg.graph.first + pg.graph.own,
                    .column_count = count,
                    .columns = columns};
    pg_store_await_parts(store, pg_part_write(&part));
}

void pg_snapshot_save(const pg_program *program, pg_moment moment, pg_store *store,
                      pg_buffer *manifest) {
    Catalog catalog = catalog_of(program);
    pg_manifest_add(manifest, "superstep: %" PRIu64, moment.superstep);
    pg_manifest_add(manifest, "point: %d", moment.point);
    save_lets(program, &catalog.arena, manifest);
    save_loops(program, &catalog, manifest);
    save_columns(&catalog, store, manifest);
    pg_arena_free(&catalog.arena);
}

typedef struct {
    const pg_program *program;
    const pg_buffer *manifest;
    Catalog catalog;
    pg_part part;
    uint64_t parts;
    pg_buffer *problem;
} Restoring;

static bool lacks(const Restoring *restoring, const char *what) {
    pg_buffer_printf(restoring->problem, "its manifest has no usable '%s'", what);
    return false;
}

static bool read_numbers(const Restoring *restoring, const char *key, uint64_t *numbers,
                         size_t count) {
    return pg_manifest_numbers(pg_manifest_find(restoring->manifest, "%s", key), numbers, count) ||
           lacks(restoring, key);
}

static bool restore_moment(const Restoring *restoring, pg_moment *moment) {
    uint64_t point = 0;
    if (!read_numbers(restoring, "superstep", &moment->superstep, 1) ||
        !read_numbers(restoring, "point", &point, 1)) {
        return false;
    }
    if (point >= (uint64_t)restoring->program->point_count) {
        return lacks(restoring, "point");
    }
    moment->point = (int)point;
    return true;
}

static bool restore_let(const pg_global *let, const char *digits, pg_arena *arena) {
    pg_buffer bytes = {0};
    for (; isxdigit((unsigned char)digits[0]) && isxdigit((unsigned char)digits[1]); digits += 2) {
        unsigned char byte = (unsigned char)strtoul((char[]){digits[0], digits[1], 0}, NULL, 16);
        pg_buffer_put(&bytes, &byte, 1);
    }
    pg_decoder decoder = {pg_buffer_cursor(&bytes), pg.graph.vertices, arena};
    bool valid = pg_decode(&decoder, let->type, let->value, 1);
    pg_buffer_free(&bytes);
    return valid;
}

static bool restore_lets(Restoring *restoring, pg_arena *arena) {
    const pg_program *program = restoring->program;
    for (int i = 0; i < program->global_count; i++) {
        const char *title = let_title(program, i, &restoring->catalog.arena);
        const char *digits = pg_manifest_find(restoring->manifest, "%s", title);
        if (!program->globals[i].is_param &&
            (digits == NULL || !restore_let(&program->globals[i], digits, arena))) {
            return lacks(restoring, title);
        }
    }
    return true;
}

static bool restore_loops(Restoring *restoring) {
    for (int i = 0; i < restoring->program->loop_count; i++) {
        uint64_t counts[2];
        if (!read_numbers(restoring, pg_arena_printf(&restoring->catalog.arena, "loop %d", i),
                          counts, 2)) {
            return false;
        }
        restoring->program->loops[i].finished = (pg_int)counts[0];
        restoring->program->loops[i].iterations = counts[1];
        restoring->program->loops[i].resumed = true;
    }
    return true;
}

/* The column that a stored one is read into; NULL where this build has no use for it. */
static pg_column *destination(Catalog *catalog, const char *title) {
    for (size_t i = 0; i < catalog->count; i++) {
        Entry *entry = &catalog->entries[i];
        if (!entry->found && strcmp(entry->title, title) == 0) {
            entry->found = true;
            if (entry->fix != NULL) {
                const pg_column *field = entry->fix->field;
                *entry->column = (pg_column){.name = field->name, .type = field->type};
                pg_column_create(entry->column, (size_t)pg.graph.own);
            }
            return entry->column;
        }
    }
    return NULL;
}

static bool match_columns(Restoring *restoring) {
    Catalog *catalog = &restoring->catalog;
    uint64_t count = 0;
    if (!read_numbers(restoring, "columns", &count, 1) ||
        !read_numbers(restoring, "salt", &restoring->part.salt, 1) ||
        !read_numbers(restoring, "parts", &restoring->parts, 1)) {
        return false;
    }
    if (count > restoring->manifest->size) {
        return lacks(restoring, "columns");
    }
    pg_column **columns = pg_arena_zeroed(&catalog->arena, count, sizeof *columns);
    for (size_t i = 0; i < count; i++) {
        const char *title = pg_manifest_find(restoring->manifest, "column %zu", i);
        columns[i] = title != NULL ? destination(catalog, title) : NULL;
    }
    restoring->part.column_count = count;
    restoring->part.columns = columns;
    for (size_t i = 0; i < catalog->count; i++) {
        if (catalog->entries[i].fix == NULL && !catalog->entries[i].found) {
            return lacks(restoring, catalog->entries[i].title);
        }
    }
    return true;
}

static void read_own_parts(Restoring *restoring, pg_store *store, uint64_t serial) {
    pg_part *part = &restoring->part;
    for (uint64_t index = 0; index < restoring->parts; index++) {
        uint64_t range[2];
        if (!pg_manifest_numbers(pg_manifest_find(restoring->manifest, "part %" PRIu64, index),
                                 range, 2) ||
            range[0] != (uint64_t)part->end || range[1] < range[0] ||
            range[1] > (uint64_t)pg.graph.vertices) {
            lacks(restoring, "part");
            return;
        }
        part->first = (pg_vertex)range[0];
        part->end = (pg_vertex)range[1];
        if (part->end <= pg.graph.first || part->first >= pg.graph.first + pg.graph.own) {
            continue;
        }
        part->path = pg_store_part_path(store, serial, (int)index);
        const char *problem = pg_part_read(part, &pg.graph);
        if (problem != NULL) {
            pg_buffer_printf(restoring->problem, "part-%" PRIu64 ": %s", index, problem);
            return;
        }
    }
    if (part->end != pg.graph.vertices) {
        lacks(restoring, "parts");
    }
}

/* Leaves every rank with the problem of the lowest one that has any. */
static bool read_parts(Restoring *restoring, pg_store *store, uint64_t serial) {
    read_own_parts(restoring, store, serial);
    uint64_t from_last = pg_max_all(restoring->problem->size > 0 ? pg.ranks - pg.rank : 0);
    if (from_last > 0) {
        pg_broadcast(pg.ranks - (int)from_last, restoring->problem);
    }
    return from_last == 0;
}

static void settle(const Restoring *restoring, const Entry *entry) {
    entry->column->live = entry->column->heap.reserved;
    const char *differs = pg_manifest_find(restoring->manifest, "%s", entry->title);
    if (entry->fix != NULL && differs != NULL) {
        pg_column before = *entry->column;
        *entry->column = (pg_column){0};
        pg_fix_restore(entry->fix, strcmp(differs, "0") != 0, entry->found ? &before : NULL);
    }
}

pg_restoration pg_snapshot_restore(const pg_program *program, pg_store *store, uint64_t serial,
                                   const pg_buffer *manifest, pg_arena *arena, pg_moment *moment,
                                   pg_buffer *problem) {
    Restoring restoring = {program, manifest, catalog_of(program), .problem = problem};
    pg_restoration outcome = PG_UNFIT;
    if (restore_moment(&restoring, moment) && restore_lets(&restoring, arena) &&
        restore_loops(&restoring) && match_columns(&restoring)) {
        outcome = read_parts(&restoring, store, serial) ? PG_RESTORED : PG_DAMAGED;
    }
    for (size_t i = 0; i < restoring.catalog.count; i++) {
        const Entry *entry = &restoring.catalog.entries[i];
        if (outcome == PG_RESTORED) {
            settle(&restoring, entry);
        } else if (entry->fix != NULL) {
            pg_column_free(entry->column);
        }
    }
    pg_arena_free(&restoring.catalog.arena);
    return outcome;
}
