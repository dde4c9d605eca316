#include "driver/files.h"

#include "driver/fail.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, OPEN_FOLDERS = 16 };

bool read_descriptor(int descriptor, size_t limit, pg_buffer *out) {
    while (limit > 0) {
        size_t wanted = limit < READ_BYTES ? limit : READ_BYTES;
        ssize_t got = read(descriptor, pg_buffer_reserve(out, wanted), wanted);
        if (got <= 0) {
            return got == 0;
        }
        out->size += (size_t)got;
        limit -= (size_t)got;
    }
    return true;
}

bool read_file(const char *path, size_t limit, pg_buffer *out) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return false;
    }
    bool whole = read_descriptor(descriptor, limit, out);
    return close(descriptor) == 0 && whole;
}

bool write_descriptor(int descriptor, const pg_buffer *bytes) {
    for (size_t done = 0; done < bytes->size;) {
        ssize_t written = write(descriptor, bytes->data + done, bytes->size - done);
        if (written < 0) {
            return false;
        }
        done += (size_t)written;
    }
    return true;
}

bool write_file(const char *path, const pg_buffer *bytes) {
    int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        return false;
    }
    bool whole = write_descriptor(descriptor, bytes);
    return close(descriptor) == 0 && whole;
}

bool same_file(const char *left, const char *right) {
    struct stat a, b;
    return stat(left, &a) == 0 && stat(right, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

Words list_folder(pg_arena *arena, const char *folder) {
    Words paths = {0};
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.') {
            words_add(arena, &paths, pg_arena_printf(arena, "%s/%s", folder, entries[i]->d_name));
        }
        free(entries[i]);
    }
    free(entries);
    return paths;
}

const char *folder_of(pg_arena *arena, const char *path) {
    return dirname(pg_arena_printf(arena, "%s", path));
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place) {
    (void)info, (void)kind, (void)place;
    remove(path);
    return 0;
}

void remove_tree(const char *folder) {
    nftw(folder, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

const char *own_path(pg_arena *arena) {
    char path[PATH_MAX];
    ssize_t length = readlink("/proc/self/exe", path, sizeof path);
    if (length < 0) {
        FAIL("cannot tell where palgolc is installed: /proc/self/exe: %s", strerror(errno));
    }
    return pg_arena_printf(arena, "%.*s", (int)length, path);
}

const char *installed_path(pg_arena *arena, const char *relative) {
    const char *prefix = folder_of(arena, folder_of(arena, own_path(arena)));
    return pg_arena_printf(arena, "%s/%s", prefix, relative);
}
