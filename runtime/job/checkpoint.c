/* Damage is passed over for an older checkpoint. Anything else that is wrong means that the folder
 * is not this job's, and the job ends before it has changed anything there. */
#include "job/checkpoint.h"

#include "job/console.h"
#include "job/identity.h"
#include "job/manifest.h"
#include "job/units.h"

static _Noreturn void refuse(pg_checkpoints *checkpoints, uint64_t serial, const char *verb) {
    pg_fatal("the checkpoint %s %s %s\nIt is left as it is. To start afresh, remove the folder or "
             "name another.",
             pg_store_path(&checkpoints->store, serial), verb, pg_buffer_text(&checkpoints->text));
}

/* Reads a manifest, and ends the job unless it is this job's. False if it is damaged. */
static bool admit(pg_checkpoints *checkpoints, uint64_t serial) {
    pg_store_read_manifest(&checkpoints->store, serial, &checkpoints->manifest);
    int version = pg_manifest_read(&checkpoints->manifest);
    checkpoints->text.size = 0;
    if (version > PG_CHECKPOINT_VERSION) {
        pg_buffer_printf(&checkpoints->text, "format %d, and this job reads up to %d", version,
                         PG_CHECKPOINT_VERSION);
        refuse(checkpoints, serial, "is from a later palgolc: it has");
    }
    if (version > 0 &&
        !pg_identity_matches(&checkpoints->identity, &checkpoints->manifest, &checkpoints->text)) {
        refuse(checkpoints, serial, "is");
    }
    return version > 0;
}

/* All of them, since those that are not resumed from will be removed. */
static void admit_all(pg_checkpoints *checkpoints) {
    for (size_t i = 0; i < checkpoints->store.count; i++) {
        admit(checkpoints, checkpoints->store.serials[i]);
    }
}

void pg_checkpoints_open(pg_checkpoints *checkpoints, const pg_program *program,
                         const pg_options *options) {
    *checkpoints = (pg_checkpoints){.program = program, .options = options};
    pg_store_open(&checkpoints->store, options->checkpoint);
    pg_identify_program(program, options, &checkpoints->identity);
    admit_all(checkpoints);
}

void pg_checkpoints_close(pg_checkpoints *checkpoints) {
    pg_store_close(&checkpoints->store);
    pg_arena_free(&checkpoints->lets);
    pg_buffer_free(&checkpoints->identity);
    pg_buffer_free(&checkpoints->manifest);
    pg_buffer_free(&checkpoints->text);
}

static bool try_resuming(pg_checkpoints *checkpoints, uint64_t serial, pg_moment *moment) {
    pg_store *store = &checkpoints->store;
    pg_restoration outcome = PG_DAMAGED;
    if (admit(checkpoints, serial)) {
        outcome = pg_snapshot_restore(checkpoints->program, store, serial, &checkpoints->manifest,
                                      &checkpoints->lets, moment, &checkpoints->text);
    } else {
        pg_buffer_puts(&checkpoints->text, "its manifest is unreadable or fails its checksum");
    }
    if (outcome == PG_UNFIT) {
        refuse(checkpoints, serial, "cannot be resumed:");
    }
    if (outcome == PG_DAMAGED) {
        pg_console_warn("the checkpoint %s is damaged (%s)", pg_store_path(store, serial),
                        pg_buffer_text(&checkpoints->text));
        return false;
    }
    pg_console_note("resuming at superstep %s, from %s", pg_grouped(moment->superstep).text,
                    pg_store_path(store, serial));
    return true;
}

bool pg_checkpoints_resume(pg_checkpoints *checkpoints, uint64_t graph_fingerprint,
                           pg_moment *moment) {
    pg_store *store = &checkpoints->store;
    pg_identify_data(checkpoints->program, checkpoints->options, &pg.graph, graph_fingerprint,
                     &checkpoints->identity);
    admit_all(checkpoints);
    for (size_t i = 0; i < store->count && checkpoints->sound == 0; i++) {
        if (try_resuming(checkpoints, store->serials[i], moment)) {
            checkpoints->sound = store->serials[i];
        }
    }
    if (store->count > 0 && checkpoints->sound == 0) {
        pg_fatal("every checkpoint in %s is damaged; to start afresh, remove the folder",
                 store->path);
    }
    pg_store_sweep(store);
    return checkpoints->sound > 0;
}

void pg_checkpoints_take(pg_checkpoints *checkpoints, pg_moment moment) {
    pg_buffer *manifest = &checkpoints->manifest;
    manifest->size = checkpoints->text.size = 0;
    pg_buffer_put(manifest, checkpoints->identity.data, checkpoints->identity.size);
    pg_store_begin(&checkpoints->store);
    pg_snapshot_save(checkpoints->program, moment, &checkpoints->store, manifest);
    pg_manifest_write(manifest, &checkpoints->text);
    pg_store_commit(&checkpoints->store, &checkpoints->text, checkpoints->sound);
    checkpoints->sound = checkpoints->store.last;
}
