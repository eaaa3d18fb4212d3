#include <gsl/gsl_sort_float.h>

#include "stats/excess/envelope.h"
#include "unit/excess/fixtures.h"

enum {
    BLOCK = 24,
    PLENTY = 1 << 30
};

typedef struct {
    size_t locations, simulations;
    float *observed, *simulated; ///< A location's simulations are consecutive.
    size_t first, count, passes;
} table;

static rs_status select_block(void *data, size_t first, size_t count, rs_location_range locations,
                              rs_context *context) {
    (void)locations;
    (void)context;
    table *values = data;
    values->first = first;
    values->count = count;
    values->passes += first == 0;
    return RS_OK;
}

static void copy_block(const void *data, size_t first, size_t count, float *out) {
    const table *values = data;
    for (size_t i = 0; i < count; i++)
        memcpy(out + i * BLOCK,
               values->simulated + (first + i) * values->simulations + values->first,
               values->count * sizeof *out);
}

static table table_new(size_t locations, size_t simulations, rs_pool *pool) {
    return (table){.locations = locations,
                   .simulations = simulations,
                   .observed = RS_NEW(pool, float, locations),
                   .simulated = RS_NEW(pool, float, locations *simulations)};
}

static rs_envelope find(table *values, double fdr, size_t memory, rs_pool *pool) {
    CONTEXT(context);
    rs_curve_source source = {values->locations, values->simulations, BLOCK,
                              select_block,      copy_block,          values};
    rs_envelope envelope = {.upper = RS_NEW(pool, double, values->locations),
                            .mean = RS_NEW(pool, double, values->locations)};
    values->passes = 0;
    assert_int_equal(rs_envelope_find(&source, values->observed, fdr, memory, &envelope, &context),
                     RS_OK);
    return envelope;
}

// The oracle sorts every location's simulations, and tries every rank.
static double height(const table *sorted, size_t location, double rank) {
    const float *least = sorted->simulated + location * sorted->simulations;
    const float *end = least + sorted->simulations;
    if (rank < 1)
        return end[-1] - log(rank) * ((double)end[-1] - *least);
    const float *at = end - (size_t)rank;
    return *at - (rank - floor(rank)) * ((double)*at - at[-1]);
}

static double rejected(const table *sorted, double rank) {
    double count = 0;
    for (size_t i = 0; i < sorted->locations; i++)
        count += sorted->observed[i] > height(sorted, i, rank);
    return count;
}

static double last_qualifying(const table *sorted, double level, double first, double spacing,
                              double count, double fallback) {
    for (size_t k = 0; (double)k < count; k++) {
        double rank = first + (double)k * spacing;
        double expected = (double)sorted->locations * rank / (double)sorted->simulations;
        if (expected / fmax(rejected(sorted, rank), 1) <= level)
            fallback = rank;
    }
    return fallback;
}

static double step(const table *sorted, double level) {
    double s = (double)sorted->simulations;
    double whole = last_qualifying(sorted, level, 1, 1, floor(0.75 * s), 0);
    if (whole > 0)
        return last_qualifying(sorted, level, whole, 1.0 / 17, 17, whole);
    double spacing = fmax(1e-4, fmin(0.0075, s * level / (double)sorted->locations));
    return last_qualifying(sorted, level, spacing / 2, spacing, floor(1 / spacing + 1e-10),
                           spacing / 2);
}

static double oracle_rank(table *values, double fdr) {
    double m = (double)values->locations, s = (double)values->simulations;
    for (size_t i = 0; i < values->locations; i++)
        gsl_sort_float(values->simulated + i * values->simulations, 1, values->simulations);
    double first = step(values, fdr), count = rejected(values, first);
    return count == 0 ? first : step(values, fdr / fmin(1, (1 - count / m) / (1 - first / s)));
}

typedef struct {
    size_t locations, simulations, raised;
    double lift, zeros, fdr;
} scenario;

static float draw(const scenario *setting, rs_random *random) {
    bool zero = rs_random_uniform(random) < setting->zeros;
    return zero ? 0 : (float)-log1p(-rs_random_uniform(random));
}

static double check_scenario(scenario setting, size_t memory, size_t *passes) {
    RS_SCRATCH(pool);
    rs_random random = test_stream(setting.locations);
    table values = table_new(setting.locations, setting.simulations, &pool);
    double *sums = RS_NEW(&pool, double, setting.locations);
    for (size_t i = 0; i < setting.locations; i++)
        values.observed[i] =
            draw(&setting, &random) + (float)(i < setting.raised ? setting.lift : 0);
    for (size_t i = 0; i < setting.locations * setting.simulations; i++)
        sums[i / setting.simulations] += values.simulated[i] = draw(&setting, &random);
    rs_envelope envelope = find(&values, setting.fdr, memory, &pool);
    double rank = oracle_rank(&values, setting.fdr);
    assert_near(envelope.rank, rank, 1e-12);
    for (size_t i = 0; i < setting.locations; i++) {
        assert_near(envelope.upper[i], height(&values, i, rank), 1e-9);
        assert_near(envelope.mean[i], sums[i] / (double)setting.simulations, 1e-12);
    }
    *passes = values.passes;
    return rank;
}

TEST(one_pass_serves_a_few_significant_locations) {
    size_t passes = 0;
    for (size_t locations = 60; locations < 200; locations += 11) {
        assert_true(check_scenario((scenario){locations, 999, locations / 5, 5, 0, 0.05}, PLENTY,
                                   &passes) > 1);
        assert_int_equal(passes, 1);
    }
}

TEST(little_memory_costs_only_more_passes) {
    size_t passes = 0;
    check_scenario((scenario){150, 999, 40, 5, 0, 0.1}, 8000, &passes);
    assert_true(passes > 3);
}

TEST(stops_at_three_quarters_when_everything_is_significant) {
    size_t passes = 0;
    assert_true(check_scenario((scenario){70, 200, 70, 20, 0, 0.05}, PLENTY, &passes) >= 150);
}

TEST(extrapolates_below_rank_one) {
    size_t passes = 0;
    for (size_t raised = 0; raised < 9; raised += 2)
        assert_true(check_scenario((scenario){300, 99, raised, 22, 0, 0.05}, PLENTY, &passes) < 1);
}

TEST(ties_at_zero_count_against_significance) {
    size_t passes = 0;
    check_scenario((scenario){130, 999, 30, 0.5, 0.995, 0.1}, PLENTY, &passes);
    assert_true(check_scenario((scenario){130, 99, 0, 0, 1, 0.1}, PLENTY, &passes) < 1);
}

// The values have four decimals, so in ten-thousandths a float holds them exactly.
TEST(agrees_with_get) {
    enum {
        LOCATIONS = 120,
        SIMULATIONS = 999
    };
    RS_SCRATCH(pool);
    const double *wanted = read_numbers("reference/fdr_envelope.csv", true, LOCATIONS * 4, &pool);
    const double *simulated =
        read_numbers("reference/fdr_simulations.csv", false, LOCATIONS * SIMULATIONS, &pool);
    table values = table_new(LOCATIONS, SIMULATIONS, &pool);
    for (size_t i = 0; i < LOCATIONS; i++)
        values.observed[i] = (float)round(wanted[4 * i] * 1e4);
    for (size_t i = 0; i < LOCATIONS * SIMULATIONS; i++)
        values.simulated[i] = (float)round(simulated[i] * 1e4);
    rs_envelope envelope = find(&values, 0.05, PLENTY, &pool);
    assert_near(envelope.rank, 10.7647, 1e-4);
    assert_near(envelope.null_share, 0.84836, 1e-5);
    double worst = 0;
    for (size_t i = 0; i < LOCATIONS; i++) {
        worst = fmax(worst, fabs(envelope.upper[i] / 1e4 - wanted[4 * i + 1]));
        assert_near(envelope.mean[i] / 1e4, wanted[4 * i + 2], 1e-9);
        assert_int_equal(values.observed[i] > envelope.upper[i], wanted[4 * i + 3] > 0);
    }
    print_message("envelope: largest difference %.1e\n", worst);
    assert_near(worst, 0, 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_pass_serves_a_few_significant_locations),
        cmocka_unit_test(little_memory_costs_only_more_passes),
        cmocka_unit_test(stops_at_three_quarters_when_everything_is_significant),
        cmocka_unit_test(extrapolates_below_rank_one),
        cmocka_unit_test(ties_at_zero_count_against_significance),
        cmocka_unit_test(agrees_with_get)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
