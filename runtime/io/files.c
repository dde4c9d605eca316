/* A folder's parts are all its files, at any depth, but for those that Hadoop, Spark and the graph
 * collections put beside their data. */
#include "io/files.h"

#include "io/pack.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { DEEPEST_FOLDER = 8 };

static bool fail(const char *path, const char *reason, pg_buffer *error) {
    pg_begin_error(error, path, 0);
    pg_buffer_printf(error, "cannot read: %s", reason);
    return false;
}

static void append(pg_files *files, pg_file file) {
    file.path = pg_arena_printf(&files->paths, "%s", file.path);
    pg_buffer_put(&files->entries, &file, sizeof file);
}

static pg_file *find(const pg_files *files, const char *path) {
    for (int i = 0; i < pg_files_count(files); i++) {
        if (strcmp(pg_files_at(files, i)->path, path) == 0) {
            return pg_files_at(files, i);
        }
    }
    return NULL;
}

static int is_entry(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

typedef enum { PLAIN_FOLDER, KONECT_FOLDER, GRAPHALYTICS_FOLDER } folder_kind;

static bool is_part(const char *path, folder_kind kind) {
    pg_span name = pg_span_of(path);
    if (kind == KONECT_FOLDER) {
        return pg_span_starts_with(name, "out.");
    }
    if (kind == GRAPHALYTICS_FOLDER && !pg_span_ends_with(pg_unpacked_name(path), ".e") &&
        !pg_span_ends_with(pg_unpacked_name(path), ".v")) {
        return false;
    }
    return name.at[0] != '.' && name.at[0] != '_' && !pg_span_starts_with(name, "README") &&
           !pg_span_starts_with(name, "LICENSE") && !pg_span_ends_with(name, ".crc") &&
           !pg_span_ends_with(name, ".properties") && !pg_span_ends_with(name, "~");
}

/* A KONECT download has out.NAME beside meta.NAME, and a Graphalytics one NAME.e beside NAME.v.
 * Their other files are no edges. */
static folder_kind kind_of(struct dirent **entries, int count) {
    bool out = false, meta = false, edges = false, vertices = false;
    for (int i = 0; i < count; i++) {
        pg_span name = pg_unpacked_name(entries[i]->d_name);
        out = out || pg_span_starts_with(name, "out.");
        meta = meta || pg_span_starts_with(name, "meta.");
        edges = edges || pg_span_ends_with(name, ".e");
        vertices = vertices || pg_span_ends_with(name, ".v");
    }
    return out && meta ? KONECT_FOLDER : edges && vertices ? GRAPHALYTICS_FOLDER : PLAIN_FOLDER;
}

static bool add_path(pg_files *files, const char *path, pg_role role, int depth, pg_buffer *error);

static bool add_folder(pg_files *files, const char *path, pg_role role, int depth,
                       pg_buffer *error) {
    if (depth == DEEPEST_FOLDER) {
        return fail(path, "the folders are nested too deeply", error);
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_entry, by_name);
    if (count < 0) {
        return fail(path, strerror(errno), error);
    }
    const folder_kind kind = kind_of(entries, count);
    const char *slash = pg_span_ends_with(pg_span_of(path), "/") ? "" : "/";
    bool valid = true;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (!is_part(name, kind)) {
            files->passed_over++;
        } else if (valid) {
            const char *inner = pg_arena_printf(&files->paths, "%s%s%s", path, slash, name);
            valid = add_path(files, inner, role, depth + 1, error);
        }
        free(entries[i]);
    }
    free(entries);
    return valid;
}

static bool add_path(pg_files *files, const char *path, pg_role role, int depth, pg_buffer *error) {
    struct stat status = {0};
    if (strcmp(path, "-") != 0 && stat(path, &status) != 0) {
        bool is_assignment =
            errno == ENOENT && role == PG_EDGE_FILE && path[strcspn(path, "=/")] == '=';
        return fail(path,
                    is_assignment ? "no such file; a param is set with -p NAME=VALUE"
                                  : strerror(errno),
                    error);
    }
    if (S_ISDIR(status.st_mode)) {
        return add_folder(files, path, role, depth, error);
    }
    /* These name another file in each process. */
    bool own = strncmp(path, "/dev/fd/", 8) == 0 || strcmp(path, "/dev/stdin") == 0 ||
               strncmp(path, "/proc/", 6) == 0;
    bool stream = !S_ISREG(status.st_mode) || own;
    if (stream && (depth > 0 || find(files, path) != NULL)) {
        return fail(path, depth > 0 ? "a part must be a regular file" : "it is a pipe, given twice",
                    error);
    }
    append(files, (pg_file){path, role, stream, stream ? 0 : (uint64_t)status.st_size});
    return true;
}

bool pg_files_add(pg_files *files, const char *path, pg_role role, pg_buffer *error) {
    int before = pg_files_count(files);
    return add_path(files, path, role, 0, error) &&
           (pg_files_count(files) > before || fail(path, "the folder holds no parts", error));
}

static void pair_with(pg_files *files, pg_span stem) {
    static const char *const endings[] = {".v", ".v.gz", ".v.zst"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const char *path =
            pg_arena_printf(&files->paths, "%.*s%s", (int)stem.size, stem.at, endings[i]);
        struct stat status;
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
            continue;
        }
        pg_file *listed = find(files, path);
        if (listed != NULL) {
            listed->role = PG_VERTEX_FILE;
        } else {
            append(files, (pg_file){path, PG_VERTEX_FILE, false, (uint64_t)status.st_size});
        }
        return;
    }
}

void pg_files_pair_vertices(pg_files *files) {
    for (int i = 0; i < pg_files_count(files); i++) {
        pg_span name = pg_unpacked_name(pg_files_at(files, i)->path);
        if (pg_files_at(files, i)->role == PG_EDGE_FILE && pg_span_ends_with(name, ".e")) {
            pair_with(files, (pg_span){name.at, name.size - 2});
        }
    }
    pg_buffer ordered = {0};
    for (pg_role role = PG_EDGE_FILE; role <= PG_VERTEX_FILE; role++) {
        for (int i = 0; i < pg_files_count(files); i++) {
            if (pg_files_at(files, i)->role == role) {
                pg_buffer_put(&ordered, pg_files_at(files, i), sizeof(pg_file));
            }
        }
    }
    pg_buffer_free(&files->entries);
    files->entries = ordered;
}

void pg_files_pack(const pg_files *files, pg_buffer *out) {
    pg_buffer_put(out, &files->passed_over, sizeof files->passed_over);
    for (int i = 0; i < pg_files_count(files); i++) {
        const pg_file *file = pg_files_at(files, i);
        pg_buffer_put(out, file, sizeof *file);
        pg_buffer_put(out, file->path, strlen(file->path) + 1);
    }
}

void pg_files_unpack(pg_files *files, pg_cursor *in) {
    pg_cursor_get(in, &files->passed_over, sizeof files->passed_over);
    while (in->left > 0) {
        pg_file file;
        pg_cursor_get(in, &file, sizeof file);
        file.path = pg_cursor_take(in, strlen(in->at) + 1);
        append(files, file);
    }
}

void pg_files_free(pg_files *files) {
    pg_buffer_free(&files->entries);
    pg_arena_free(&files->paths);
    *files = (pg_files){0};
}
