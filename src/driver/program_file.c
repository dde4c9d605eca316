/* A name means the first of: that file, an installed program, that file with ".pal" added. A built
 * job is passed over, so `palgolc run sv` still works beside the ./sv that `palgolc sv` made. */
#include "driver/program_file.h"

#include "base/limits.h"
#include "base/nearest.h"
#include "driver/fail.h"
#include "driver/files.h"

#include <elf.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char library[] = "share/palgol/programs";

static bool is_executable_image(const char *path) {
    pg_buffer start = {0};
    bool is_image = read_file(path, SELFMAG, &start) && strcmp(pg_buffer_text(&start), ELFMAG) == 0;
    pg_buffer_free(&start);
    return is_image;
}

/* True also where the file cannot be looked at, so that reading it gives the cause. */
static bool may_be_source(const char *path) {
    struct stat info;
    if (stat(path, &info) != 0) {
        return errno != ENOENT;
    }
    return S_ISREG(info.st_mode) ? !is_executable_image(path) : !S_ISDIR(info.st_mode);
}

/* NULL if no installed program has a name like it. */
static const char *nearest_installed(pg_arena *arena, const char *name) {
    Nearest nearest = {.sought = name};
    Words paths = list_folder(arena, installed_path(arena, library));
    VEC_EACH (i, paths) {
        const char *file = strrchr(paths.items[i], '/') + 1;
        if (ends_with(file, ".pal")) {
            nearest_offer(&nearest, pg_arena_printf(arena, "%.*s", (int)strcspn(file, "."), file));
        }
    }
    return nearest.best;
}

static const char *find(pg_arena *arena, const char *name) {
    if (may_be_source(name)) {
        return name;
    }
    const char *file = ends_with(name, ".pal") ? name : pg_arena_printf(arena, "%s.pal", name);
    const char *shipped = pg_arena_printf(arena, "%s/%s", installed_path(arena, library), file);
    bool is_bare = strchr(name, '/') == NULL;
    if (is_bare && may_be_source(shipped)) {
        if (may_be_source(file) && !same_file(file, shipped)) {
            fprintf(stderr, "palgolc: note: '%s' is the installed program; for yours, say %s\n",
                    name, file);
        }
        return shipped;
    }
    if (may_be_source(file)) {
        return file;
    }
    struct stat info;
    if (stat(name, &info) == 0) {
        FAIL("%s is %s, not a Palgol program", name,
             S_ISDIR(info.st_mode) ? "a folder" : "a binary file");
    }
    if (!is_bare) {
        FAIL("%s: no such file", name);
    }
    const char *meant = nearest_installed(arena, name);
    FAIL("%s: no such file or installed program; %s", name,
         meant != NULL ? pg_arena_printf(arena, "did you mean %s?", meant)
                       : "'palgolc list' names the installed ones");
}

/* Such as a graph, each line of which would get an error. A program has a `for` in every step. */
static bool is_other_data(const char *path, const pg_buffer *text) {
    const char *ending = strrchr(path, '.');
    return ending != NULL && strchr(ending, '/') == NULL && strcmp(ending, ".pal") != 0 &&
           text->size > 0 && memmem(text->data, text->size, "for ", strlen("for ")) == NULL;
}

ProgramFile program_file_load(pg_arena *arena, const char *name) {
    const char *path = find(arena, name);
    pg_buffer text = {0};
    if (!read_file(path, MAX_PROGRAM_BYTES + 1, &text)) {
        FAIL("cannot read %s: %s", path, strerror(errno));
    }
    ProgramFile source = {.path = path};
    const char *bytes = pg_buffer_text(&text);
    source.program = check_source(arena, path, bytes, text.size, &source.diagnostics);
    const bool misplaced = source.program == NULL && is_other_data(path, &text);
    pg_buffer_free(&text);
    if (misplaced) {
        FAIL("%s is not a Palgol program; a graph comes after one, as in 'palgolc run sv %s'", path,
             path);
    }
    if (source.program == NULL) {
        diagnostics_print(&source.diagnostics, stderr);
        exit(PG_EXIT_FAILURE);
    }
    return source;
}

static void put_first_sentence(const char *text, pg_buffer *out) {
    for (const char *at = text; *at != '\0' && !starts_with(at, "\n\n"); at++) {
        pg_buffer_put(out, *at == '\n' ? " " : at, 1);
        if (starts_with(at, ". ") || starts_with(at, ".\n")) {
            break;
        }
    }
}

void list_installed_programs(pg_arena *arena, pg_buffer *out) {
    const char *folder = installed_path(arena, library);
    Words paths = list_folder(arena, folder);
    if (paths.count == 0) {
        FAIL("%s holds no programs; install palgolc again", folder);
    }
    VEC_EACH (i, paths) {
        if (ends_with(paths.items[i], ".pal")) {
            const Program *program = program_file_load(arena, paths.items[i]).program;
            pg_buffer_printf(out, "%-22s ", program->name);
            put_first_sentence(program->about, out);
            pg_buffer_puts(out, "\n");
        }
    }
}
