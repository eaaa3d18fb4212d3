#include "unit/unit.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/random.h"
#include "base/text.h"
#include "stats/changepoint.h"
#include "stats/gauss_sum.h"

TEST(an_exact_bend_is_recovered) {
    const double bends[] = {2, 4.25, 17, 34.5, 35};
    for (size_t b = 0; b < RS_COUNT(bends); b++) {
        double values[35];
        for (int k = 1; k <= 35; k++)
            values[k - 1] = 40 - 3 * fmin(k - bends[b], 0);
        rs_changepoint fit = rs_changepoint_fit(values, 35);
        assert_near(fit.at, bends[b], 1e-9);
        assert_near(fit.level, 40, 1e-9);
        assert_near(fit.slope, -3, 1e-9);
    }
}

TEST(short_and_flat_curves_have_a_changepoint) {
    const double flat[] = {5, 5, 5, 5};
    assert_near(rs_changepoint_fit(flat, 1).at, 1, 0);
    assert_near(rs_changepoint_fit(flat, 2).at, 2, 0);
    assert_near(rs_changepoint_fit(flat, 4).at, 2, 0);
}

TEST(the_changepoint_agrees_with_segmented) {
    const char *folder = getenv("ROADSPOT_DATA");
    if (!folder)
        skip();
    RS_SCRATCH(pool);
    FILE *file = fopen(rs_text_format(&pool, "%s/reference/entropy_curve.csv", folder), "r");
    assert_non_null(file);
    char line[128];
    double values[64];
    size_t count = 0;
    assert_non_null(fgets(line, sizeof line, file));
    while (count < RS_COUNT(values) && fgets(line, sizeof line, file))
        values[count++] = strtod(line + strcspn(line, ",") + 1, NULL);
    assert_int_equal(fclose(file), 0);
    assert_near(rs_changepoint_fit(values, count).at, 8.3579, 1e-4);
}

TEST(kernel_sums_agree_with_the_direct_sum) {
    // More sources than one batch holds, on both sides of the origin.
    static rs_xy sources[9000], targets[300];
    static double weights[9000], sums[300];
    rs_context context;
    rs_context_init(&context);
    rs_random random = rs_random_start(1, RS_STREAM_SIMULATE, 0);
    for (size_t i = 0; i < RS_COUNT(sources); i++) {
        sources[i].x = 900 * rs_random_uniform(&random) - 300;
        sources[i].y = 900 * rs_random_uniform(&random) - 300;
        weights[i] = 1e40 * rs_random_uniform(&random);
    }
    const double sigmas[] = {0.5, 20, 20000};
    for (size_t s = 0; s < RS_COUNT(sigmas); s++) {
        double sigma = sigmas[s];
        for (size_t t = 0; t < RS_COUNT(targets); t++)
            targets[t] = (rs_xy){sources[t].x + sigma * (double)(t % 5), sources[t].y};
        assert_int_equal(rs_gauss_sum(&(rs_sources){RS_COUNT(sources), sources, weights}, sigma,
                                      targets, RS_COUNT(targets), sums, &context),
                         RS_OK);
        for (size_t t = 0; t < RS_COUNT(targets); t++) {
            double direct = 0;
            for (size_t i = 0; i < RS_COUNT(sources); i++)
                direct +=
                    weights[i] * exp(-rs_xy_distance2(sources[i], targets[t]) / 2 / sigma / sigma);
            assert_near(sums[t] * 2 * M_PI * sigma * sigma / direct, 1, 1e-3);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_exact_bend_is_recovered),
        cmocka_unit_test(short_and_flat_curves_have_a_changepoint),
        cmocka_unit_test(the_changepoint_agrees_with_segmented),
        cmocka_unit_test(kernel_sums_agree_with_the_direct_sum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
