/* The collectives. With an argument, this is instead one of the runs that tests/e2e/test_ranks.py
 * watches from outside, or "huge": one exchange of 4.1 GiB, which takes twice that in memory. */
#include "comm/comm.h"
#include "core/memory.h"
#include "mpi/ranks.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char byte_at(int from, int to, size_t index) {
    return (char)((index * 0x9e3779b97f4a7c15U >> 56) + (size_t)from * 31 + (size_t)to * 7);
}

static void write_letter(pg_buffer *letter, int from, int to, size_t size) {
    char *bytes = pg_buffer_extend(letter, size);
    for (size_t i = 0; i < size; i++) {
        bytes[i] = byte_at(from, to, i);
    }
}

static void check_letter(const char *bytes, int from, int to, size_t size) {
    size_t right = 0;
    while (right < size && bytes[right] == byte_at(from, to, right)) {
        right++;
    }
    assert_int_equal(right, size);
}

/* Often empty, and often just around the size that still rides with a greeting. */
static size_t letter_size(uint64_t round, int from, int to) {
    uint64_t dice = round * 4096 + (uint64_t)from * 64 + (uint64_t)to;
    const uint64_t sizes[] = {0, draw(&dice, 100), 7998 + draw(&dice, 5), draw(&dice, 40000)};
    return sizes[draw(&dice, round % 4 + 1)];
}

static void exchange(uint64_t rounds, size_t (*size_of)(uint64_t round, int from, int to)) {
    pg_buffer *out = pg_rank_buffers();
    pg_buffer *in = pg_rank_buffers();
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t sent = pg_bytes_sent();
        for (int rank = 0; rank < pg_ranks(); rank++) {
            write_letter(&out[rank], pg_rank(), rank, size_of(round, pg_rank(), rank));
            sent += rank == pg_rank() ? 0 : out[rank].size;
        }
        pg_exchange(out, in);
        assert_int_equal(pg_bytes_sent(), sent);
        for (int rank = 0; rank < pg_ranks(); rank++) {
            assert_int_equal(out[rank].size, 0);
            assert_int_equal(in[rank].size, size_of(round, rank, pg_rank()));
            check_letter(in[rank].data, rank, pg_rank(), in[rank].size);
        }
    }
    pg_rank_buffers_free(out);
    pg_rank_buffers_free(in);
}

static void letters_of_any_size_arrive(void **state) {
    (void)state;
    exchange(100, letter_size);
}

static void numbers_combine(void **state) {
    (void)state;
    const uint64_t rank = (uint64_t)pg_rank();
    const uint64_t ranks = (uint64_t)pg_ranks();
    assert_int_equal(pg_sum_all((rank + 1) << 40), ranks * (ranks + 1) / 2 << 40);
    assert_int_equal(pg_sum_below(rank + 1), rank * (rank + 1) / 2);
    assert_int_equal(pg_max_all(UINT64_MAX - rank), UINT64_MAX);
    assert_int_equal(pg_max_all(rank), ranks - 1);
}

static void arrays_combine(void **state) {
    (void)state;
    for (size_t count = 0; count < 10000; count = count * 4 + 1) {
        uint64_t *sums = pg_alloc(count, sizeof *sums);
        uint64_t *bits = pg_alloc(count, sizeof *bits);
        for (size_t i = 0; i < count; i++) {
            sums[i] = i;
            bits[i] = i << 32 | (uint64_t)1 << pg_rank();
        }
        pg_sum_each(sums, count);
        pg_or_each(bits, count);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(sums[i], i * (size_t)pg_ranks());
            assert_int_equal(bits[i], i << 32 | (((uint64_t)1 << pg_ranks()) - 1));
        }
        free(sums);
        free(bits);
    }
}

static void buffers_are_joined_gathered_and_broadcast(void **state) {
    (void)state;
    for (uint64_t round = 0; round < 16; round++) {
        pg_buffer buffer = {0};
        write_letter(&buffer, pg_rank(), 0, letter_size(round, pg_rank(), 0));
        pg_join_all(&buffer);
        pg_cursor joined = pg_buffer_cursor(&buffer);
        for (int rank = 0; rank < pg_ranks(); rank++) {
            size_t size = letter_size(round, rank, 0);
            check_letter(pg_cursor_take(&joined, size), rank, 0, size);
        }
        assert_int_equal(joined.left, 0);

        const size_t size = letter_size(round, 0, 1);
        char *all = pg_alloc((size_t)pg_ranks(), size);
        buffer.size = 0;
        write_letter(&buffer, pg_rank(), 1, size);
        pg_gather_all(buffer.data, size, all);
        for (int rank = 0; rank < pg_ranks(); rank++) {
            check_letter(all + (size_t)rank * size, rank, 1, size);
        }
        free(all);

        const int root = (int)round % pg_ranks();
        pg_broadcast(root, &buffer);
        assert_int_equal(buffer.size, size);
        check_letter(buffer.data, root, 1, size);
        pg_buffer_free(&buffer);
    }
}

static size_t huge_size(uint64_t round, int from, int to) {
    (void)round;
    return from == 0 && to == 1 ? ((size_t)41 << 30) / 10 : 5;
}

static size_t bulky_size(uint64_t round, int from, int to) {
    return 100000 + round + (size_t)(from + to);
}

/* Each failure meets the other ranks in a different place. */
static void run_scenario(const char *name) {
    const bool last = pg_rank() == pg_ranks() - 1;
    if (strcmp(name, "huge") == 0) {
        exchange(1, huge_size);
    } else if (strcmp(name, "in-exchange") == 0) {
        exchange(2, bulky_size);
        if (last) {
            pg_fatal("the last rank failed");
        }
        exchange(1, bulky_size);
    } else if (strcmp(name, "late") == 0 && last) {
        usleep(100000);
        pg_exit(PG_EXIT_USAGE, 0, "the last rank failed late");
    } else if (strcmp(name, "all") == 0) {
        pg_exit(PG_EXIT_FAILURE, pg_rank() == 0 ? 9 : 4, "rank %d failed", pg_rank());
    } else if (strcmp(name, "memory") == 0 && last) {
        pg_array_free(pg_array((size_t)1 << 60, 8));
    }
}

int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters_of_any_size_arrive),
        cmocka_unit_test(numbers_combine),
        cmocka_unit_test(arrays_combine),
        cmocka_unit_test(buffers_are_joined_gathered_and_broadcast),
    };
    if (argc > 1) {
        pg_comm_start(&pg_transport_mpi, &argc, &argv);
        run_scenario(argv[1]);
        pg_comm_stop();
        puts("finished");
        return 0;
    }
    ranks_start(&argc, &argv);
    return ranks_stop(cmocka_run_group_tests(tests, NULL, NULL));
}
