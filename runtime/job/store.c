/* A kill may come between any two calls, so a folder has a checkpoint's name only while it is
 * whole: it gets the name last, and loses it before its files are removed. */
#include "job/store.h"

#include "comm/comm.h"
#include "core/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char text[40];
} Name;

static Name checkpoint_name(uint64_t serial) {
    Name name;
    snprintf(name.text, sizeof name.text, "checkpoint-%06" PRIu64, serial);
    return name;
}

static Name draft_name(uint64_t salt) {
    Name name;
    snprintf(name.text, sizeof name.text, "partial-%020" PRIu64, salt);
    return name;
}

static Name part_name(uint64_t part) {
    Name name;
    snprintf(name.text, sizeof name.text, "part-%" PRIu64, part);
    return name;
}

/* Whether `naming` gives this name to some number, and to which. */
static bool is_named(const char *name, Name (*naming)(uint64_t), uint64_t *number) {
    const char *dash = strchr(name, '-');
    *number = dash != NULL ? strtoull(dash + 1, NULL, 10) : 0;
    return strcmp(name, naming(*number).text) == 0;
}

const char *pg_store_path(pg_store *store, uint64_t serial) {
    Name name = serial > 0 ? checkpoint_name(serial) : draft_name(store->salt);
    bool has_slash = store->path[strlen(store->path) - 1] == '/';
    store->scratch.size = 0;
    pg_buffer_printf(&store->scratch, "%s%s%s", store->path, has_slash ? "" : "/", name.text);
    return pg_buffer_text(&store->scratch);
}

static const char *file_path(pg_store *store, uint64_t serial, const char *file) {
    pg_store_path(store, serial);
    pg_buffer_printf(&store->scratch, "/%s", file);
    return pg_buffer_text(&store->scratch);
}

const char *pg_store_part_path(pg_store *store, uint64_t serial, int part) {
    return file_path(store, serial, part_name((uint64_t)part).text);
}

/* Some file systems cannot sync a folder, and need not. */
static bool sync_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        return false;
    }
    bool synced = fsync(folder) == 0 || errno == EINVAL;
    close(folder);
    return synced;
}

/* Whatever goes wrong here shows when the folder is opened; this gives the better reason. */
static int make_folders(const char *path) {
    int cause = 0;
    pg_buffer prefix = {0};
    for (size_t length = 1; length <= strlen(path); length++) {
        if (path[length] != '/' && path[length] != '\0') {
            continue;
        }
        prefix.size = 0;
        pg_buffer_put(&prefix, path, length);
        if (mkdir(pg_buffer_text(&prefix), 0777) == 0) {
            pg_buffer_puts(&prefix, "/..");
            sync_folder(pg_buffer_text(&prefix));
        } else if (errno != EEXIST && cause == 0) {
            cause = errno;
        }
    }
    pg_buffer_free(&prefix);
    return cause;
}

/* The ranks of a job that was just killed may take a moment to go. A file system without locks
 * fails in another way, and is used without one. */
static void lock(const pg_store *store) {
    enum { TRIES = 100, MICROSECONDS = 20000 };
    for (int tries = 1; flock(store->folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
         tries++) {
        if (tries == TRIES) {
            pg_fatal("another job is using the checkpoint folder %s", store->path);
        }
        usleep(MICROSECONDS);
    }
}

static int newest_first(const void *a, const void *b) {
    return (*(const uint64_t *)a < *(const uint64_t *)b) -
           (*(const uint64_t *)a > *(const uint64_t *)b);
}

/* The numbers of a folder's entries that have a `naming`, greatest first, as uint64_t. */
static pg_buffer list(const char *path, Name (*naming)(uint64_t)) {
    pg_buffer numbers = {0};
    DIR *folder = opendir(path);
    if (folder == NULL) {
        return numbers;
    }
    for (const struct dirent *entry = NULL; (entry = readdir(folder)) != NULL;) {
        uint64_t number = 0;
        if (is_named(entry->d_name, naming, &number) && (number > 0 || naming == part_name)) {
            pg_buffer_put(&numbers, &number, sizeof number);
        }
    }
    closedir(folder);
    if (numbers.size > 0) {
        qsort(numbers.data, numbers.size / sizeof(uint64_t), sizeof(uint64_t), newest_first);
    }
    return numbers;
}

static bool pop(pg_buffer *numbers, uint64_t *number) {
    if (numbers->size == 0) {
        pg_buffer_free(numbers);
        return false;
    }
    numbers->size -= sizeof *number;
    memcpy(number, numbers->data + numbers->size, sizeof *number);
    return true;
}

/* A draft that cannot be removed costs only space, so failures pass. */
static void remove_draft(pg_store *store) {
    pg_buffer parts = list(pg_store_path(store, 0), part_name);
    for (uint64_t part = 0; pop(&parts, &part);) {
        unlink(file_path(store, 0, part_name(part).text));
    }
    unlink(file_path(store, 0, "manifest"));
    rmdir(pg_store_path(store, 0));
}

/* The draft goes, since a disk that it has filled may have no room for the next run to start.
 * `cause` is an errno, or 0 on a rank that had no trouble and lets another speak. */
static _Noreturn void fail_to_write(pg_store *store, int cause) {
    if (pg_rank() == 0) {
        remove_draft(store);
    }
    pg_exit(PG_EXIT_FAILURE, cause == 0, "error: cannot write a checkpoint in %s: %s", store->path,
            strerror(cause));
}

static uint64_t new_salt(void) {
    uint64_t salt = 0;
    if (getrandom(&salt, sizeof salt, 0) != sizeof salt) {
        pg_fatal("cannot draw a name for a checkpoint: %s", strerror(errno));
    }
    return salt | 1;
}

void pg_store_begin(pg_store *store) {
    store->salt = pg_rank() == 0 ? new_salt() : 0;
    if (pg_rank() == 0 && mkdir(pg_store_path(store, 0), 0777) != 0) {
        fail_to_write(store, errno);
    }
    store->salt = pg_max_all(store->salt);
}

static void check_sharing(pg_store *store) {
    pg_store_begin(store);
    bool shut_out = access(pg_store_path(store, 0), W_OK | X_OK) != 0;
    uint64_t last_shut_out = pg_max_all(shut_out ? (uint64_t)pg_rank() + 1 : 0);
    if (pg_rank() == 0) {
        remove_draft(store);
    }
    if (last_shut_out > 0) {
        pg_fatal("rank %" PRIu64 " cannot write in the checkpoint folder %s; it must be one that "
                 "all hosts share",
                 last_shut_out - 1, store->path);
    }
}

void pg_store_open(pg_store *store, const char *path) {
    *store = (pg_store){.path = path, .folder = -1};
    if (pg_rank() == 0) {
        int cause = make_folders(path);
        store->folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
        if (store->folder < 0) {
            pg_fatal("cannot use %s as the checkpoint folder: %s", path,
                     strerror(errno == ENOENT && cause != 0 ? cause : errno));
        }
        lock(store);
    }
    check_sharing(store);
    pg_buffer serials = pg_rank() == 0 ? list(path, checkpoint_name) : (pg_buffer){0};
    pg_broadcast(0, &serials);
    store->serials = (uint64_t *)serials.data;
    store->count = serials.size / sizeof *store->serials;
    store->last = store->count > 0 ? store->serials[0] : 0;
}

void pg_store_close(pg_store *store) {
    if (store->folder >= 0) {
        close(store->folder);
    }
    pg_array_free(store->serials);
    pg_buffer_free(&store->scratch);
}

void pg_store_read_manifest(pg_store *store, uint64_t serial, pg_buffer *text) {
    enum { PIECE = 65536 };
    text->size = 0;
    FILE *file = pg_rank() == 0 ? fopen(file_path(store, serial, "manifest"), "re") : NULL;
    if (file != NULL) {
        for (size_t got = PIECE; got == PIECE; text->size += got) {
            got = fread(pg_buffer_reserve(text, PIECE), 1, PIECE, file);
        }
        fclose(file);
    }
    pg_broadcast(0, text);
}

static void write_manifest(pg_store *store, const pg_buffer *text) {
    FILE *file = fopen(file_path(store, 0, "manifest"), "wxe");
    if (file == NULL || fwrite(text->data, text->size, 1, file) != 1 || fflush(file) != 0 ||
        fsync(fileno(file)) != 0 || fclose(file) != 0) {
        fail_to_write(store, errno);
    }
}

static void remove_older(pg_store *store, uint64_t kept) {
    pg_buffer serials = list(store->path, checkpoint_name);
    for (uint64_t serial = 0; pop(&serials, &serial);) {
        store->salt = new_salt();
        if (serial != store->last && serial != kept &&
            renameat(store->folder, checkpoint_name(serial).text, store->folder,
                     draft_name(store->salt).text) == 0) {
            remove_draft(store);
        }
    }
}

void pg_store_await_parts(pg_store *store, bool written) {
    int cause = written ? 0 : errno;
    if (pg_max_all(!written) != 0) {
        fail_to_write(store, cause);
    }
}

void pg_store_commit(pg_store *store, const pg_buffer *manifest_text, uint64_t kept) {
    store->last++;
    if (pg_rank() == 0) {
        write_manifest(store, manifest_text);
        if (!sync_folder(pg_store_path(store, 0)) ||
            renameat(store->folder, draft_name(store->salt).text, store->folder,
                     checkpoint_name(store->last).text) != 0 ||
            !sync_folder(store->path)) {
            fail_to_write(store, errno);
        }
        remove_older(store, kept);
    }
    pg_wait_for_all();
}

void pg_store_sweep(pg_store *store) {
    pg_buffer salts = pg_rank() == 0 ? list(store->path, draft_name) : (pg_buffer){0};
    while (pop(&salts, &store->salt)) {
        remove_draft(store);
    }
}
