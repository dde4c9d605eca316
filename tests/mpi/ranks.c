/* Rank 0 does all that touches the disk, between two points at which all ranks meet. */
#include "mpi/ranks.h"

#include "comm/comm.h"
#include "graph/keys.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

static pg_buffer folder;

void ranks_start(int *argc, char ***argv) {
    setenv("CMOCKA_TEST_ABORT", "1", 1);
    pg_comm_start(&pg_transport_mpi, argc, argv);
    if (pg_rank() == 0) {
        const char *parent = getenv("TMPDIR");
        pg_buffer_printf(&folder, "%s/palgol-ranks-XXXXXX", parent != NULL ? parent : "/tmp");
        assert_non_null(mkdtemp(folder.data));
    } else {
        assert_non_null(freopen("/dev/null", "w", stdout));
    }
    pg_broadcast(0, &folder);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

int ranks_stop(int failures) {
    pg_sum_all(0);
    if (pg_rank() == 0) {
        assert_int_equal(nftw(pg_buffer_text(&folder), remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
    }
    pg_buffer_free(&folder);
    pg_comm_stop();
    return failures;
}

const char *ranks_path(const char *name) {
    static char paths[4][PATH_MAX];
    static unsigned turn;
    char *path = paths[turn++ % 4];
    snprintf(path, PATH_MAX, "%s/%s", pg_buffer_text(&folder), name);
    return path;
}

const char *ranks_write(const char *name, const char *text) {
    const char *path = ranks_path(name);
    pg_sum_all(0);
    if (pg_rank() == 0) {
        remove(path);
        FILE *file = fopen(path, "w");
        assert_non_null(file);
        assert_true(fputs(text, file) >= 0);
        assert_int_equal(fclose(file), 0);
    }
    pg_sum_all(0);
    return path;
}

uint64_t draw(uint64_t *state, uint64_t bound) {
    *state += 0x9e3779b97f4a7c15U;
    return pg_scramble(*state) % bound;
}
