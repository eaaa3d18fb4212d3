#include "risk/backtest.h"
#include "risk/count_model.h"
#include "unit/excess/fixtures.h"

enum {
    PLACES = 8000,
    TRAITS = 4
};

/// Counts of mean exp(slope * trait 0), with rates that vary exponentially about it if `unsteady`.
static rs_count_model fit_simulated(double slope, bool unsteady) {
    RS_SCRATCH(scratch);
    CONTEXT(context);
    rs_random random = test_stream(1);
    rs_observation *seen = RS_NEW(&scratch, rs_observation, PLACES);
    for (unsigned i = 0; i < PLACES; i++) {
        seen[i] = (rs_observation){.usual = 1, .weight = 1, .fold = i % RS_FOLDS};
        for (size_t t = 0; t < TRAITS; t++)
            seen[i].traits[t] = (float)(2 * rs_random_uniform(&random) - 1);
        double mean = exp(slope * (double)seen[i].traits[0]);
        double luck = unsteady ? -log(1 - rs_random_uniform(&random)) : 1;
        seen[i].count = rs_random_poisson(&random, mean * luck);
    }
    rs_count_model model;
    assert_int_equal(rs_count_model_fit(seen, PLACES, TRAITS, &model, &context), RS_OK);
    return model;
}

TEST(a_true_trait_is_recovered_and_not_extrapolated) {
    rs_count_model model = fit_simulated(1.2, false);
    const float values[] = {-0.8F, 0, 0.8F, 50};
    for (size_t i = 0; i < RS_COUNT(values); i++) {
        float traits[TRAITS] = {values[i]};
        double truth = exp(1.2 * rs_min((double)values[i], 1));
        assert_near(rs_count_model_expect(&model, traits, 1, truth) / truth, 1, 0.1);
    }
    assert_true(model.steadiness > 15);
}

TEST(cross_validation_silences_traits_that_tell_nothing) {
    assert_true(fit_simulated(0, false).penalty >= 1000);
    assert_true(fit_simulated(1.2, false).penalty <= 300);
}

TEST(unsteady_rates_make_a_place_s_own_count_matter) {
    rs_count_model model = fit_simulated(0, true);
    const float traits[TRAITS] = {0};
    assert_near(model.steadiness, 1, 0.15); // The exponential law is the Gamma law of shape 1.
    assert_near(rs_count_model_expect(&model, traits, 1, 0), 0.5, 0.06);
    assert_near(rs_count_model_expect(&model, traits, 1, 40), 20.5, 2);
}

/// The overlap of two points' shares on the nodes of a line with a spacing of 10.
static double overlap(double a, double b) {
    double sum = 0;
    for (int node = -100; node <= 100; node += 10)
        sum += rs_max(0, 1 - fabs(a - node) / 10) * rs_max(0, 1 - fabs(b - node) / 10);
    return sum;
}

TEST(a_vicinity_sums_the_other_points) {
    RS_SCRATCH(scratch);
    rs_random random = test_stream(2);
    rs_xy points[200];
    rs_vicinity vicinity = rs_vicinity_new(10, RS_COUNT(points), &scratch);
    for (size_t i = 0; i < RS_COUNT(points); i++) {
        points[i].x = 160 * rs_random_uniform(&random) - 80;
        points[i].y = 160 * rs_random_uniform(&random) - 80;
        rs_vicinity_add(&vicinity, points[i], 2);
    }
    for (size_t i = 0; i < RS_COUNT(points); i++) {
        double sum = 0;
        for (size_t j = 0; j < RS_COUNT(points); j++)
            if (j != i)
                sum += 2 * overlap(points[i].x, points[j].x) * overlap(points[i].y, points[j].y);
        assert_near(rs_vicinity_sum(&vicinity, points[i], 2), sum, 1e-4);
    }
}

TEST(tied_pieces_share_the_limit_whatever_their_order) {
    CONTEXT(context);
    rs_piece items[] = {{.end = 10}, {.end = 50}, {.end = 30}, {.end = 10}};
    const double scores[] = {1, 0, 1, 5}, later[] = {4, 2, 0, 4}, shares[] = {0.05, 0.1, 0.3, 1};
    const double wanted[] = {0.2, 0.4, 0.6, 1};
    double caught[RS_COUNT(shares)];
    assert_int_equal(rs_backtest(&(rs_pieces){.count = RS_COUNT(items), .items = items}, scores,
                                 later, shares, RS_COUNT(shares), caught, &context),
                     RS_OK);
    for (size_t s = 0; s < RS_COUNT(shares); s++)
        assert_near(caught[s], wanted[s], 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_true_trait_is_recovered_and_not_extrapolated),
        cmocka_unit_test(cross_validation_silences_traits_that_tell_nothing),
        cmocka_unit_test(unsteady_rates_make_a_place_s_own_count_matter),
        cmocka_unit_test(a_vicinity_sums_the_other_points),
        cmocka_unit_test(tied_pieces_share_the_limit_whatever_their_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
