#include "job/overwriting.h"

#include "io/files.h"

#include <sys/stat.h>

static bool same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    if (a == NULL || b == NULL || strcmp(a, "-") == 0) {
        return false;
    }
    if (stat(a, &first) != 0 || stat(b, &second) != 0) {
        return strcmp(a, b) == 0;
    }
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

/* With the parts of folders, and x.v beside x.e. A path that fails is left for the reading. */
static bool is_read(const pg_options *options, const char *path) {
    pg_files files = {0};
    pg_buffer ignored = {0};
    for (int i = 0; i < options->load.path_count; i++) {
        pg_files_add(&files, options->load.paths[i], PG_EDGE_FILE, &ignored);
    }
    if (options->load.vertices != NULL) {
        pg_files_add(&files, options->load.vertices, PG_VERTEX_FILE, &ignored);
    }
    pg_files_pair_vertices(&files);
    for (int i = 0; i < options->inputs.count; i++) {
        pg_files_add(&files, strchr(options->inputs.words[i], '=') + 1, PG_VALUE_FILE, &ignored);
    }
    bool found = false;
    for (int i = 0; i < pg_files_count(&files); i++) {
        found |= same_file(path, pg_files_at(&files, i)->path);
    }
    pg_files_free(&files);
    pg_buffer_free(&ignored);
    return found;
}

void pg_refuse_overwriting(const pg_options *options) {
    static const char *const NAMES[] = {"-o", "--stats", "--report"};
    const char *paths[] = {options->output, options->stats, options->report};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        if (paths[i] != NULL && is_read(options, paths[i])) {
            pg_wrong_call(options, "%s %s would replace a file that this job reads", NAMES[i],
                          paths[i]);
        }
        for (size_t j = 0; j < i; j++) {
            if (same_file(paths[i], paths[j])) {
                pg_wrong_call(options, "%s and %s both name %s", NAMES[j], NAMES[i], paths[i]);
            }
        }
    }
}
