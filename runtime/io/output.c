/* Opening makes a temporary file and removes it again: the only sure test of a folder, and one
 * that leaves nothing behind if the job is killed while it computes. */
#include "io/output.h"

#include "core/memory.h"
#include "io/cleanup.h"
#include "io/number.h"
#include "io/pack.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_ATTEMPTS = 100 };

typedef enum {
    INHERITED, /* such as standard output, which is not ours to close */
    DIRECT,
    REPLACING,
    JOINED,
} output_kind;

struct pg_output {
    output_kind kind;
    int descriptor; /* -1 while closed */
    bool unread;
    pg_packing packing;
    char *name;      /* for messages */
    char *target;    /* REPLACING: the path with its links followed */
    char *temporary; /* REPLACING and JOINED: while it exists */
};

static bool fail(const pg_output *output, pg_buffer *error) {
    pg_buffer_printf(error, "cannot write %s: %s", output->name, strerror(errno));
    return false;
}

static int folder_size(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash - path) + 1;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *follow_links(const char *path) {
    char *target = pg_strdup(path);
    char link[PATH_MAX];
    for (int i = 0; i < MOST_LINKS; i++) {
        ssize_t size = readlink(target, link, sizeof link);
        if (size <= 0) {
            break;
        }
        pg_buffer next = {0};
        pg_buffer_put(&next, target, link[0] == '/' ? 0 : (size_t)folder_size(target));
        pg_buffer_put(&next, link, (size_t)size);
        free(target);
        target = pg_strdup(pg_buffer_text(&next));
        pg_buffer_free(&next);
    }
    return target;
}

static bool create_temporary(pg_output *output) {
    int folder = folder_size(output->target);
    size_t room = (size_t)folder + NAME_MAX;
    char *path = pg_alloc(room, 1);
    for (int attempt = 0; attempt < MOST_ATTEMPTS && output->descriptor < 0; attempt++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        snprintf(path, room, "%.*s.%.100s.%x-%lx.tmp", folder, output->target,
                 output->target + folder, (unsigned)getpid(), (unsigned long)now.tv_nsec);
        output->descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (output->descriptor < 0 && errno != EEXIST) {
            break;
        }
    }
    if (output->descriptor < 0) {
        free(path);
        return false;
    }
    output->temporary = path;
    pg_cleanup_remember(path);
    struct stat older;
    if (stat(output->target, &older) == 0) {
        /* Some file systems have no modes, and that is no reason to lose a result. */
        (void)fchmod(output->descriptor, (older.st_mode & 0777) | S_IWUSR);
    }
    return true;
}

static bool close_descriptor(pg_output *output) {
    int descriptor = output->descriptor;
    output->descriptor = -1;
    return descriptor < 0 || output->kind == INHERITED || close(descriptor) == 0;
}

static void forget_temporary(pg_output *output) {
    pg_cleanup_forget(output->temporary);
    free(output->temporary);
    output->temporary = NULL;
}

static void abandon(pg_output *output) {
    close_descriptor(output);
    if (output->temporary != NULL) {
        if (output->kind == REPLACING) {
            unlink(output->temporary);
        }
        forget_temporary(output);
    }
}

static bool inherit(pg_output *output, int descriptor) {
    output->kind = INHERITED;
    output->descriptor = descriptor;
    int flags = fcntl(descriptor, F_GETFL);
    errno = EBADF;
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

/* Decides how the path will be written. False, with errno set, if it cannot be. */
static bool examine(pg_output *output, const char *path) {
    if (strcmp(path, "/dev/stdout") == 0 || strcmp(path, "/dev/stderr") == 0) {
        return inherit(output, strcmp(path, "/dev/stdout") == 0 ? STDOUT_FILENO : STDERR_FILENO);
    }
    int64_t descriptor = 0;
    if (strncmp(path, "/dev/fd/", 8) == 0 && pg_parse_id(pg_span_of(path + 8), &descriptor) &&
        descriptor <= INT_MAX) {
        return inherit(output, (int)descriptor);
    }
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || path[0] == '\0') {
        return false;
    }
    if (exists && !S_ISREG(status.st_mode)) {
        errno = EISDIR;
        return !S_ISDIR(status.st_mode);
    }
    output->kind = REPLACING;
    output->target = follow_links(path);
    if (!create_temporary(output)) {
        return false;
    }
    abandon(output);
    return true;
}

static pg_output *create(const char *name, output_kind kind) {
    /* Both would end the process without a word; ignored, they become errors of the write. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    pg_output *output = pg_alloc(1, sizeof *output);
    *output = (pg_output){
        .kind = kind, .descriptor = -1, .packing = pg_packing_for(name), .name = pg_strdup(name)};
    return output;
}

pg_output *pg_output_open(const char *path, pg_buffer *error) {
    bool standard = path == NULL || strcmp(path, "-") == 0;
    pg_output *output = create(standard ? "standard output" : path, DIRECT);
    if (!examine(output, standard ? "/dev/stdout" : path)) {
        fail(output, error);
        pg_output_close(output);
        return NULL;
    }
    return output;
}

bool pg_output_begin(pg_output *output, pg_buffer *error) {
    if (output->kind == REPLACING) {
        return create_temporary(output) || fail(output, error);
    }
    if (output->kind == DIRECT) {
        output->descriptor = open(output->name, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    return output->descriptor >= 0 || fail(output, error);
}

const char *pg_output_temporary(const pg_output *output) {
    return output->packing == PG_UNPACKED ? output->temporary : NULL;
}

pg_output *pg_output_join(const char *path, const char *temporary) {
    int descriptor = open(temporary, O_WRONLY | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor < 0) {
        return NULL;
    }
    pg_output *output = create(path, JOINED);
    output->descriptor = descriptor;
    /* A launcher may kill the opener outright once any other process has ended. */
    output->temporary = pg_strdup(temporary);
    pg_cleanup_remember(output->temporary);
    return output;
}

/* A negative offset appends. */
static bool write_all(pg_output *output, off_t offset, const char *bytes, size_t size,
                      pg_buffer *error) {
    for (size_t done = 0; done < size && !output->unread;) {
        ssize_t count = offset < 0 ? write(output->descriptor, bytes + done, size - done)
                                   : pwrite(output->descriptor, bytes + done, size - done,
                                            offset + (off_t)done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EPIPE) {
            output->unread = true;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = output->descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return fail(output, error);
        }
    }
    return true;
}

bool pg_output_write(pg_output *output, const void *bytes, size_t size, pg_buffer *error) {
    if (output->packing == PG_UNPACKED) {
        return write_all(output, -1, bytes, size, error);
    }
    pg_buffer packed = {0};
    pg_pack(output->packing, (pg_span){bytes, size}, &packed);
    bool written = write_all(output, -1, packed.data, packed.size, error);
    pg_buffer_free(&packed);
    return written;
}

bool pg_output_write_at(pg_output *output, uint64_t offset, const void *bytes, size_t size,
                        pg_buffer *error) {
    return write_all(output, (off_t)offset, bytes, size, error);
}

bool pg_output_unread(const pg_output *output) {
    return output->unread;
}

bool pg_output_commit(pg_output *output, pg_buffer *error) {
    /* A network file system may report a full disk only now. */
    if (!close_descriptor(output)) {
        return fail(output, error);
    }
    if (output->kind == REPLACING) {
        if (rename(output->temporary, output->target) != 0) {
            return fail(output, error);
        }
        forget_temporary(output);
    }
    return true;
}

void pg_output_close(pg_output *output) {
    if (output != NULL) {
        abandon(output);
        free(output->name);
        free(output->target);
        free(output);
    }
}

bool pg_output_whole(pg_output *output, const void *bytes, size_t size, pg_buffer *error) {
    return pg_output_begin(output, error) && pg_output_write(output, bytes, size, error) &&
           pg_output_commit(output, error);
}
