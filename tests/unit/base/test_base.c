#include "unit/unit.h"

#include <time.h>

#include "base/calendar.h"
#include "base/random.h"
#include "base/sort.h"

TEST(exp_agrees_with_libm) {
    for (int step = -70000; step <= 70000; step += 7)
        assert_near(rs_exp(step / 100.) / exp(step / 100.), 1, 2e-14);
}

TEST(the_sort_is_ordered_and_stable) {
    static rs_keyed items[3000];
    static double values[3000];
    rs_random random = rs_random_start(1, RS_STREAM_SIMULATE, 0);
    for (size_t count = 3; count <= RS_COUNT(items); count *= 10) {
        for (uint32_t i = 0; i < count; i++) {
            values[i] = ldexp(round(20 * rs_random_uniform(&random)) - 10, (int)(i % 7) * 9 - 27);
            items[i] = (rs_keyed){rs_key_of_real(values[i]), i};
        }
        assert_true(rs_sort_keyed(items, count));
        for (size_t i = 1; i < count; i++) {
            double before = values[items[i - 1].index], after = values[items[i].index];
            assert_true(before < after || (before == after && items[i - 1].index < items[i].index));
        }
    }
}

TEST(the_hilbert_curve_moves_one_cell_at_a_time) {
    static rs_xy visited[32 * 32];
    for (int x = 0; x < 32; x++)
        for (int y = 0; y < 32; y++) {
            rs_xy centre = {x + 0.5, y + 0.5};
            visited[rs_hilbert_key((rs_box){{0, 0}, {32, 32}}, centre) >> 22] = centre;
        }
    for (size_t i = 1; i < RS_COUNT(visited); i++)
        assert_near(rs_xy_distance(visited[i - 1], visited[i]), 1, 0);
}

TEST(days_agree_with_the_c_library) {
    for (int32_t day = -30000; day < 60000; day += 11) {
        time_t moment = (time_t)day * 86400;
        struct tm date;
        assert_non_null(gmtime_r(&moment, &date));
        assert_int_equal(rs_day_of(date.tm_year + 1900, date.tm_mon + 1, date.tm_mday), day);
        assert_int_equal(rs_day_parse(rs_day_text(day).text, 0), day);
    }
}

TEST(relative_days_follow_the_calendar) {
    int32_t leap_day = rs_day_of(2024, 2, 29);
    assert_string_equal(rs_day_text(rs_day_parse("3y", leap_day)).text, "2021-02-28");
    assert_string_equal(rs_day_text(rs_day_parse("14M", leap_day)).text, "2022-12-29");
    assert_string_equal(rs_day_text(rs_day_parse("2w", leap_day)).text, "2024-02-15");
    assert_string_equal(rs_day_text(rs_day_parse("90d", leap_day)).text, "2023-12-01");
    const char *const wrong[] = {"", "y", "3", "3yy", "-3y", "9999y", "2023-02-29", "2023-1-01"};
    for (size_t i = 0; i < RS_COUNT(wrong); i++)
        assert_true(rs_day_parse(wrong[i], leap_day) == RS_NO_DAY);
}

TEST(numbers_read_well) {
    assert_string_equal(rs_grouped(-1234567.6).text, "-1,234,568");
    assert_string_equal(rs_grouped(999).text, "999");
    assert_string_equal(rs_shortest(0.1).text, "0.1");
    assert_string_equal(rs_shortest(0.1 + 0.2).text, "0.30000000000000004");
}

TEST(mending_keeps_only_valid_utf8) {
    char text[] = "Nari\xC3\xB1o \xF1 \xC0\x80 \xED\xA0\x80 \xF0\x9F\x9A\xB2 \xE2\x82";
    rs_utf8_mend(text);
    assert_string_equal(text, "Nari\xC3\xB1o ? ?? ??? \xF0\x9F\x9A\xB2 ??");
}

TEST(reused_memory_is_cleared_on_several_threads) {
    const size_t size = 1000003;
    rs_pools_clear_on(3);
    for (int round = 0; round < 4; round++) {
        RS_SCRATCH(pool);
        volatile unsigned char *bytes = RS_NEW(&pool, unsigned char, size);
        assert_non_null(bytes);
        size_t dirty = 0;
        for (size_t i = 0; i < size; i++) {
            dirty += bytes[i] != 0;
            bytes[i] = 0xff;
        }
        assert_int_equal(dirty, 0);
    }
    rs_pools_clear_on(1);
}

TEST(a_size_that_overflows_fails_the_pool) {
    RS_SCRATCH(pool);
    assert_null(RS_NEW(&pool, double, SIZE_MAX / 4));
    assert_true(pool.failed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exp_agrees_with_libm),
        cmocka_unit_test(the_sort_is_ordered_and_stable),
        cmocka_unit_test(the_hilbert_curve_moves_one_cell_at_a_time),
        cmocka_unit_test(days_agree_with_the_c_library),
        cmocka_unit_test(relative_days_follow_the_calendar),
        cmocka_unit_test(numbers_read_well),
        cmocka_unit_test(mending_keeps_only_valid_utf8),
        cmocka_unit_test(reused_memory_is_cleared_on_several_threads),
        cmocka_unit_test(a_size_that_overflows_fails_the_pool),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
