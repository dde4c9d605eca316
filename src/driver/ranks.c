/* Starting MPI costs about a tenth of a second, so a rank must have that much work to be worth it.
 * Ranks wait by polling, so there are never more of them than cores. */
#include "driver/ranks.h"

#include "driver/files.h"

#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BYTES_FOR_A_RANK = 4 << 20, USUAL_COMPRESSION = 4, QUOTA_BYTES = 64 };

/* A container's share of the processors, rounded up: cpu.max holds "QUOTA PERIOD" or "max ...". */
static long cores_of_container(void) {
    pg_buffer text = {0};
    read_file("/sys/fs/cgroup/cpu.max", QUOTA_BYTES, &text);
    char *rest = NULL;
    long quota = strtol(pg_buffer_text(&text), &rest, 10);
    long period = strtol(rest, NULL, 10);
    pg_buffer_free(&text);
    return quota > 0 && period > 0 ? (quota + period - 1) / period : INT_MAX;
}

int usable_cores(void) {
    long tasks = setting("SLURM_NTASKS") != NULL ? strtol(setting("SLURM_NTASKS"), NULL, 10) : 0;
    if (tasks > 0 && tasks <= INT_MAX) {
        return (int)tasks;
    }
    cpu_set_t allowed;
    long cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    long share = cores_of_container();
    return (int)(share < cores ? share : cores);
}

/* A missing file counts for nothing: the job will say what is wrong with it. */
static uint64_t bytes_in(pg_arena *arena, const char *path, bool is_part) {
    struct stat info;
    if ((strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &info) : stat(path, &info)) != 0) {
        return 0;
    }
    if (S_ISDIR(info.st_mode)) {
        uint64_t total = 0;
        Words parts = is_part ? (Words){0} : list_folder(arena, path);
        VEC_EACH (i, parts) {
            total += bytes_in(arena, parts.items[i], true);
        }
        return total;
    }
    if (S_ISFIFO(info.st_mode) && !is_part) {
        return UINT64_MAX;
    }
    bool compressed = ends_with(path, ".gz") || ends_with(path, ".zst");
    return (uint64_t)info.st_size * (compressed ? USUAL_COMPRESSION : 1);
}

uint64_t input_bytes(pg_arena *arena, Words graphs) {
    uint64_t total = 0;
    VEC_EACH (i, graphs) {
        if (__builtin_add_overflow(total, bytes_in(arena, graphs.items[i], false), &total)) {
            return UINT64_MAX;
        }
    }
    return total;
}

int ranks_for(uint64_t bytes, int cores) {
    uint64_t worthwhile = bytes / BYTES_FOR_A_RANK;
    if (worthwhile < 1) {
        return 1;
    }
    return worthwhile < (uint64_t)cores ? (int)worthwhile : cores;
}
