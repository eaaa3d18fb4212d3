#include "stats/excess/regression.h"
#include "unit/excess/fixtures.h"

// Three stretches of 100, 200 and 400 m, with two covariates.
typedef struct {
    rs_pool pool;
    rs_piece items[3];
    rs_pieces stretches;
    rs_design_entry entries[9];
    rs_design design;
    rs_regression regression;
    uint32_t accidents[1000];
    double errors[3];
} model;

static void model_free(model *m) {
    rs_pool_free(&m->pool);
}

static void set_up(model *m, const double *first, const double *second) {
    for (uint32_t s = 0; s < 3; s++) {
        m->items[s] = (rs_piece){s, s, 0, 100 << s};
        m->entries[3 * s] = (rs_design_entry){0, 1};
        m->entries[3 * s + 1] = (rs_design_entry){1, first[s]};
        m->entries[3 * s + 2] = (rs_design_entry){2, second[s]};
    }
    m->stretches = (rs_pieces){.count = 3, .items = m->items};
    m->design = (rs_design){&m->stretches, m->entries, 3, 3};
    m->regression = rs_regression_new(&m->design, &m->pool);
}

static size_t place(model *m, const size_t *counts) {
    size_t total = 0;
    for (uint32_t s = 0; s < 3; s++)
        for (size_t i = 0; i < counts[s]; i++)
            m->accidents[total++] = s;
    return total;
}

static void fit(model *m, const size_t *counts) {
    assert_true(rs_regression_fit(&m->regression, m->accidents, place(m, counts), m->errors));
}

TEST(categories_get_their_rate_ratios) {
    RS_SCOPED(model_free) model m = {0};
    set_up(&m, (double[]){0, 1, 0}, (double[]){0, 0, 1});
    assert_int_equal(rs_regression_find_collinear(&m.regression), RS_NONE);
    fit(&m, (size_t[]){900, 30, 1});
    assert_near(m.regression.estimates[0], log(9), 1e-5);
    assert_near(m.regression.estimates[1], log(0.15 / 9), 1e-5);
    assert_near(m.regression.estimates[2], log(0.0025 / 9), 1e-5);
    assert_near(m.errors[0], sqrt(1. / 900), 1e-5);
    assert_near(m.errors[1], sqrt(1. / 900 + 1. / 30), 1e-5);
    assert_near(m.errors[2], sqrt(1. / 900 + 1), 1e-5);
}

TEST(units_and_offsets_do_not_matter) {
    RS_SCOPED(model_free) model m = {0};
    set_up(&m, (double[]){5e6, 5e6 + 1e3, 5e6}, (double[]){0, 0, 1e-9});
    assert_int_equal(rs_regression_find_collinear(&m.regression), RS_NONE);
    fit(&m, (size_t[]){10, 60, 20});
    assert_near(m.regression.estimates[1] * 1e3, log(3), 1e-5);
    assert_near(m.regression.estimates[2] * 1e-9, log(0.5), 1e-5);
}

TEST(a_category_without_accidents_has_no_finite_estimate) {
    RS_SCOPED(model_free) model m = {0};
    set_up(&m, (double[]){0, 1, 0}, (double[]){0, 0, 1});
    fit(&m, (size_t[]){10, 0, 80});
    assert_true(isnan(m.errors[1]));
    assert_near(m.errors[2], sqrt(1. / 10 + 1. / 80), 1e-5);
    assert_near(rs_design_rate(&m.design, m.regression.estimates, 1), 0, 1e-8);

    // A simulated cluster can reach that category, and the refit must then come back from afar.
    double start[3];
    memcpy(start, m.regression.estimates, sizeof start);
    rs_regression_refit(&m.regression, m.accidents, place(&m, (size_t[]){10, 20, 80}), start);
    assert_near(rs_design_rate(&m.design, m.regression.estimates, 1), 0.1, 1e-3);
}

TEST(the_intercept_too_can_run_off) {
    RS_SCOPED(model_free) model m = {0};
    set_up(&m, (double[]){0, 1, 1}, (double[]){0, 0, 1});
    fit(&m, (size_t[]){0, 500, 500});
    assert_true(isnan(m.errors[0]) && isnan(m.errors[1]));
    assert_near(m.regression.estimates[2], log(0.5), 1e-5);
    assert_near(rs_design_rate(&m.design, m.regression.estimates, 1), 2.5, 1e-5);
}

TEST(names_the_term_that_the_others_determine) {
    RS_SCOPED(model_free) model m = {0};
    set_up(&m, (double[]){0.1, 0.7, 0.4}, (double[]){0.9F, 0.3F, 0.6F});
    assert_int_equal(rs_regression_find_collinear(&m.regression), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(categories_get_their_rate_ratios),
        cmocka_unit_test(units_and_offsets_do_not_matter),
        cmocka_unit_test(a_category_without_accidents_has_no_finite_estimate),
        cmocka_unit_test(the_intercept_too_can_run_off),
        cmocka_unit_test(names_the_term_that_the_others_determine)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
