/* An entry is a folder named by a hash of all that its build reads, so it never goes stale; it only
 * falls out of use, and is then removed. What is in the cache gets run, so the cache must be a
 * folder that no one else can write to. A result appears by a rename, which keeps parallel runs
 * safe; the lock only spares them from building the same thing at once. */
#include "driver/cache.h"

#include "driver/fail.h"
#include "driver/files.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

#define LAYOUT "jobs-1"

enum { UNUSED_SECONDS = 30 * 24 * 60 * 60, CPUINFO_BYTES = 8192 };

/* NULL where there is none. Under sudo, HOME may be another user's. */
static const char *users_cache_folder(pg_arena *arena) {
    const char *chosen = setting("XDG_CACHE_HOME");
    if (chosen != NULL && chosen[0] == '/') {
        return chosen;
    }
    const char *home = setting("HOME");
    struct stat info;
    bool is_own = home != NULL && stat(home, &info) == 0 && info.st_uid == geteuid();
    return is_own ? pg_arena_printf(arena, "%s/.cache", home) : NULL;
}

/* Where the user's cache folder cannot be written, as in many containers, /tmp has to do. */
static const char *make_root(pg_arena *arena) {
    const char *base = users_cache_folder(arena);
    if (base != NULL) {
        mkdir(base, S_IRWXU);
        const char *root = pg_arena_printf(arena, "%s/palgol", base);
        if (mkdir(root, S_IRWXU) == 0 || (errno == EEXIST && access(root, W_OK) == 0)) {
            return root;
        }
    }
    const char *temporary = setting("TMPDIR") != NULL ? setting("TMPDIR") : "/tmp";
    const char *root = pg_arena_printf(arena, "%s/palgol-%u", temporary, geteuid());
    mkdir(root, S_IRWXU);
    return root;
}

static const char *private_root(pg_arena *arena) {
    const char *root = make_root(arena);
    struct stat link, info;
    if (lstat(root, &link) != 0 || stat(root, &info) != 0) {
        FAIL("cannot make the cache, %s: %s; set XDG_CACHE_HOME to a folder of yours", root,
             strerror(errno));
    }
    if (link.st_uid != geteuid() || info.st_uid != geteuid() || !S_ISDIR(info.st_mode) ||
        (info.st_mode & (S_IWGRP | S_IWOTH)) != 0) {
        FAIL("the cache, %s, is not a folder that only you can write to; remove it, or set "
             "XDG_CACHE_HOME to a folder of yours",
             root);
    }
    return root;
}

static void put_text(pg_buffer *key, const char *text) {
    pg_buffer_put(key, text, strlen(text) + 1);
}

static void put_words(pg_buffer *key, Words words) {
    VEC_EACH (i, words) {
        put_text(key, words.items[i]);
    }
}

/* Stands for the contents of an installed file, or of all in a folder, without reading them. */
static void put_stamps(pg_arena *arena, pg_buffer *key, const char *path) {
    struct stat info;
    if (stat(path, &info) != 0) {
        return;
    }
    if (S_ISDIR(info.st_mode)) {
        Words entries = list_folder(arena, path);
        VEC_EACH (i, entries) {
            put_stamps(arena, key, entries.items[i]);
        }
    } else {
        pg_buffer_put(key, &info.st_size, sizeof info.st_size);
        pg_buffer_put(key, &info.st_mtim, sizeof info.st_mtim);
    }
}

/* One home folder often serves all the machines of a cluster. */
static void put_processor(pg_buffer *key) {
    static const char *const traits[] = {"\nmodel name", "\nflags",   "\nFeatures",
                                         "\nCPU part",   "\ncpu\t\t", "\nisa"};
    pg_buffer info = {0};
    read_file("/proc/cpuinfo", CPUINFO_BYTES, &info);
    for (size_t i = 0; i < sizeof traits / sizeof *traits; i++) {
        const char *line = strstr(pg_buffer_text(&info), traits[i]);
        if (line != NULL) {
            pg_buffer_put(key, line, strcspn(line + 1, "\n") + 1);
        }
    }
    pg_buffer_free(&info);
}

static void put_extern_file(pg_arena *arena, pg_buffer *key, const Recipe *recipe,
                            const char *file) {
    if (ends_with(file, ".c")) {
        cc_preprocess(arena, recipe, file, key);
    } else if (!read_file(file, SIZE_MAX, key)) {
        FAIL("cannot read %s: %s", file, strerror(errno));
    }
    put_text(key, file);
}

static XXH128_hash_t hash_of(pg_arena *arena, const Recipe *recipe) {
    pg_buffer key = {0};
    put_words(&key, recipe->before);
    put_words(&key, recipe->after);
    put_text(&key, setting("MPICH_CC") != NULL ? setting("MPICH_CC") : "");
    if (recipe->c != NULL) {
        put_text(&key, recipe->c);
        put_stamps(arena, &key, recipe->runtime);
        put_stamps(arena, &key, recipe->headers);
    }
    if (recipe->native) {
        put_processor(&key);
    }
    VEC_EACH (i, recipe->extern_files) {
        put_extern_file(arena, &key, recipe, recipe->extern_files.items[i]);
    }
    XXH128_hash_t hash = XXH3_128bits(key.data, key.size);
    pg_buffer_free(&key);
    return hash;
}

static void remove_unused(pg_arena *arena, const char *folder) {
    Words entries = list_folder(arena, folder);
    VEC_EACH (i, entries) {
        struct stat info;
        if (lstat(entries.items[i], &info) == 0 && time(NULL) - info.st_mtime > UNUSED_SECONDS) {
            remove_tree(entries.items[i]);
        }
    }
}

const char *cache_get(pg_arena *arena, const Recipe *recipe, const char *name) {
    XXH128_hash_t hash = hash_of(arena, recipe);
    const char *folder = pg_arena_printf(arena, "%s/" LAYOUT, private_root(arena));
    const char *entry =
        pg_arena_printf(arena, "%s/%016" PRIx64 "%016" PRIx64, folder, hash.high64, hash.low64);
    const char *path = pg_arena_printf(arena, "%s/%s", entry, name);
    mkdir(folder, S_IRWXU);
    if (mkdir(entry, S_IRWXU) != 0 && errno != EEXIST) {
        FAIL("cannot write to the cache, %s: %s", folder, strerror(errno));
    }
    utimensat(AT_FDCWD, entry, NULL, 0);
    int lock = open(entry, O_RDONLY | O_CLOEXEC);
    flock(lock, LOCK_EX);
    if (access(path, X_OK) != 0) {
        cc_build(arena, recipe, path);
        remove_unused(arena, folder);
    }
    close(lock);
    return path;
}
