/* The engine's containers and accumulators, on one rank that owns part of a larger graph. */
#include "engine/changes.h"
#include "engine/list.h"
#include "engine/table.h"
#include "value/random.h"
#include "value/reduce.h"

#include <setjmp.h>

#include <cmocka.h>

enum { FIRST = 5000, OWN = 1000, VERTICES = 1000000 };
static const pg_site SITE = {1, 0};

static int start(void **state) {
    (void)state;
    pg_engine_start(&(pg_graph){.vertices = VERTICES, .first = FIRST, .own = OWN, .high = OWN},
                    &(pg_settings){0});
    return 0;
}

static int stop(void **state) {
    (void)state;
    pg_engine_stop();
    return 0;
}

static void a_frontier_starts_full_and_then_holds_each_slot_once(void **state) {
    (void)state;
    pg_frontier frontier = {0};
    assert_int_equal(pg_frontier_take(&frontier).count, OWN);
    assert_int_equal(pg_frontier_take(&frontier).count, 0);
    for (int round = 0; round < 2; round++) {
        pg_frontier_add(&frontier, 7);
        pg_frontier_add(&frontier, 7);
        pg_slots held = pg_frontier_take(&frontier);
        assert_int_equal(held.count, 1);
        assert_int_equal(pg_slot_at(held, 0), 7);
    }
}

static void a_frontier_fills_once_listing_no_longer_pays(void **state) {
    (void)state;
    enum { MANY = 100000 };
    pg.graph.own = MANY;
    pg_frontier frontier = {0};
    pg_frontier_take(&frontier);
    for (pg_slot slot = 0; slot < MANY / 2; slot++) {
        pg_frontier_add(&frontier, slot);
    }
    assert_int_equal(pg_frontier_take(&frontier).count, MANY);
    pg_frontier_add(&frontier, 3);
    assert_int_equal(pg_frontier_take(&frontier).count, 1);
    pg.graph.own = OWN;
}

static void changes_are_found_by_value_with_what_was_there(void **state) {
    (void)state;
    enum { COUNT = 3 * PG_BLOCK + 5, EVERY = 97 };
    static double values[COUNT];
    for (size_t most = 8; most <= 64; most += 56) {
        memset(values, 0, sizeof values);
        pg_changes log = pg_changes_create(&pg_type_float, most, true);
        PG_EACH_BLOCK (block, 0, COUNT) {
            pg_changes_save(log, values, block);
            for (pg_slot slot = block.from; slot < block.to; slot++) {
                values[slot] = slot % EVERY == 0 ? 1 : -0.0;
            }
            log = pg_changes_find(log, values, block);
        }
        assert_int_equal(log.count, most == 8 ? log.capacity : COUNT / EVERY + 1);
        for (size_t i = 0; i < log.count; i++) {
            assert_int_equal(log.slots[i], i * EVERY);
            assert_true(((const double *)log.values)[i] == 0);
        }
        pg_changes_free(&log);
    }
}

static void a_table_gives_each_key_one_place(void **state) {
    (void)state;
    enum { KEYS = 3000, STRIDE = 331 };
    pg_table table = {0};
    pg_table_clear(&table, false);
    static size_t places[KEYS];
    bool fresh = false;
    for (int i = 0; i < KEYS; i++) {
        places[i] = pg_table_enter(&table, i * STRIDE, &fresh);
        assert_true(fresh);
    }
    for (int i = 0; i < KEYS; i++) {
        assert_int_equal(pg_table_find(&table, i * STRIDE), places[i]);
        assert_int_equal(pg_table_enter(&table, i * STRIDE, &fresh), places[i]);
        assert_false(fresh);
    }
    assert_int_equal(pg_table_count(&table), KEYS);
    pg_table_free(&table);
}

static pg_list random_vertices(uint64_t seed, int range, bool *present) {
    pg_builder builder = {0};
    memset(present, false, (size_t)range);
    for (uint64_t i = 0; i < seed * 7 % ((uint64_t)range * 4 / 3); i++) {
        pg_vertex vertex = (pg_vertex)(pg_random_mix(seed, i) % (uint64_t)range);
        *(pg_vertex *)pg_builder_push(&builder, sizeof vertex, &pg.scratch) = vertex;
        present[vertex] = true;
    }
    return builder.list;
}

static void common_is_the_ascending_intersection(void **state) {
    (void)state;
    enum { RANGE = 300 };
    for (uint64_t seed = 0; seed < 400; seed++) {
        int range = seed < 200 ? RANGE : 7;
        bool in_a[RANGE];
        bool in_b[RANGE];
        pg_list a = random_vertices(seed / 2, range, in_a);
        pg_list b = random_vertices(seed + 1, range, in_b);
        pg_list both = pg_list_common(a, b, &pg_type_vertex, &pg_type_vertex);
        int64_t found = 0;
        for (pg_vertex vertex = 0; vertex < range; vertex++) {
            if (in_a[vertex] && in_b[vertex]) {
                assert_true(found < both.size &&
                            ((const pg_vertex *)both.items)[found++] == vertex);
            }
        }
        assert_int_equal(found, both.size);
    }
}

static void sorting_orders_floats_of_both_signs(void **state) {
    (void)state;
    enum { COUNT = 2000 };
    static double reals[COUNT];
    for (uint64_t i = 0; i < COUNT; i++) {
        reals[i] = i % 500 == 0 ? -PG_FLOAT_INF : pg_random_float(pg_random_mix(1, i)) - 0.5;
    }
    const double *sorted = pg_list_sort((pg_list){reals, COUNT}, &pg_type_float).items;
    assert_true(sorted[3] == -PG_FLOAT_INF && sorted[4] > -1);
    for (int i = 1; i < COUNT; i++) {
        assert_true(sorted[i - 1] <= sorted[i]);
    }
}

static void an_integer_sum_may_overflow_on_the_way(void **state) {
    (void)state;
    pg_int_sum sum = {0};
    pg_int_sum_add(&sum, PG_INT_INF - 1);
    pg_int_sum_add(&sum, PG_INT_INF - 1);
    pg_int_sum_result(&sum, SITE);
    assert_int_equal(pg_fault_take().kind, PG_FAULT_INT_OVERFLOW);
    pg_int_sum_add(&sum, PG_INT_INF);
    assert_true(pg_int_sum_result(&sum, SITE) == PG_INT_INF);
    pg_int_sum_remove(&sum, PG_INT_INF);
    pg_int_sum_subtract(&sum, PG_INT_INF - 1);
    assert_true(pg_int_sum_result(&sum, SITE) == PG_INT_INF - 1);
    assert_false(pg_failed());
}

static void a_product_gets_its_factors_back_when_a_zero_leaves(void **state) {
    (void)state;
    pg_int_product product = {0};
    pg_int_product_add(&product, -6);
    pg_int_product_add(&product, 0);
    pg_int_product_add(&product, 7);
    assert_int_equal(pg_int_product_result(&product, SITE), 0);
    assert_true(pg_int_product_remove(&product, 0));
    assert_true(pg_int_product_result(&product, SITE) == -42);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frontier_starts_full_and_then_holds_each_slot_once),
        cmocka_unit_test(a_frontier_fills_once_listing_no_longer_pays),
        cmocka_unit_test(changes_are_found_by_value_with_what_was_there),
        cmocka_unit_test(a_table_gives_each_key_one_place),
        cmocka_unit_test(common_is_the_ascending_intersection),
        cmocka_unit_test(sorting_orders_floats_of_both_signs),
        cmocka_unit_test(an_integer_sum_may_overflow_on_the_way),
        cmocka_unit_test(a_product_gets_its_factors_back_when_a_zero_leaves),
    };
    return cmocka_run_group_tests(tests, start, stop);
}
