#include "stats/excess/smoother.h"
#include "unit/excess/fixtures.h"

enum {
    PATTERNS = 8,
    POINTS = 200,
    LOCATIONS = 150
};

// The Gaussian's integral along every segment, in closed form.
static double road_mass(const rs_graph *graph, rs_xy at, double sigma) {
    double mass = 0;
    for (const rs_edge *e = graph->edges; e < graph->edges + graph->edge_count; e++)
        for (uint32_t p = e->first; p < e->last; p++) {
            rs_xy a = graph->points[p], b = graph->points[p + 1];
            double length = rs_xy_distance(a, b);
            double along = ((at.x - a.x) * (b.x - a.x) + (at.y - a.y) * (b.y - a.y)) / length;
            double across2 = rs_xy_distance2(a, at) - along * along, width = sigma * M_SQRT2;
            mass += exp(-across2 / (width * width)) * sigma * sqrt(M_PI_2) *
                    (erf((length - along) / width) + erf(along / width));
        }
    return mass;
}

// Pattern k smooths the first POINTS / (k + 1) points. Errors are set against one point's peak
// where the intensity is below it.
static double worst_error(const rs_graph *graph, double sigma, bool diggle, rs_random *random) {
    CONTEXT(context);
    RS_SCRATCH(pool);
    rs_xy points[POINTS], locations[LOCATIONS];
    double masses[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        points[i] =
            i < 6 ? graph->points[i] : rs_graph_point(graph, random_location(graph, random));
        masses[i] = road_mass(graph, points[i], sigma);
    }
    for (size_t u = 0; u < LOCATIONS; u++)
        locations[u] = rs_graph_point(graph, random_location(graph, random));
    RS_SCOPED(rs_smoother_free) rs_smoother smoother = {0};
    assert_int_equal(
        rs_smoother_build(graph, sigma, diggle, locations, LOCATIONS, &smoother, &context), RS_OK);
    float *field = rs_smoother_field(&smoother, &pool), values[PATTERNS][LOCATIONS];
    rs_stencil placed[POINTS];
    rs_stencils_find(&smoother.stencils, points, POINTS, placed);
    for (size_t k = 0; k < PATTERNS; k++) {
        rs_smoother_spread(&smoother, placed, POINTS / (k + 1), field);
        rs_smoother_gather(&smoother, field, 0, LOCATIONS, values[k]);
    }
    for (size_t u = 0; u < LOCATIONS; u++) {
        float alone;
        rs_smoother_gather(&smoother, field, u, 1, &alone);
        assert_true(alone == values[PATTERNS - 1][u]);
    }

    double worst = 0;
    for (size_t u = 0; u < LOCATIONS; u++) {
        double mass = road_mass(graph, locations[u], sigma);
        for (size_t k = 0; k < PATTERNS; k++) {
            double wanted = 0;
            for (size_t i = 0; i < POINTS / (k + 1); i++)
                wanted += exp(-rs_xy_distance2(points[i], locations[u]) / (2 * sigma * sigma)) /
                          (diggle ? masses[i] : mass);
            assert_true(isfinite(values[k][u]));
            worst = fmax(worst, fabs(values[k][u] - wanted) / fmax(wanted, 1 / mass));
        }
    }
    return worst;
}

TEST(agrees_with_the_direct_sum) {
    const double bandwidths[] = {2, 15, 60, 400, 1e5};
    double worst = 0;
    for (size_t b = 0; b < 2 * RS_COUNT(bandwidths); b++) {
        rs_random random = test_stream(b);
        GRAPH(graph) = random_town(&random);
        worst = fmax(worst, worst_error(&graph, bandwidths[b / 2], b % 2, &random));
    }
    print_message("smoother: largest error %.1e\n", worst);
    assert_near(worst, 0, 3e-3);
}

TEST(roads_may_run_along_the_grid_lines) {
    const rs_xy corner[] = {{0, 0}, {300, 0}, {0, 0}, {0, 300}, {0, 0}, {300, 300}};
    GRAPH(graph) = graph_of_segments(corner, 3);
    rs_random random = test_stream(1);
    rs_xy ends[40];
    for (size_t i = 0; i < RS_COUNT(ends); i += 2) {
        ends[i] = (rs_xy){30 * (double)i, 0};
        ends[i + 1] = (rs_xy){30 * (double)i, 300};
    }
    GRAPH(comb) = graph_of_segments(ends, RS_COUNT(ends) / 2);
    assert_near(worst_error(&graph, 40, true, &random), 0, 3e-3);
    assert_near(worst_error(&comb, 40, false, &random), 0, 3e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(agrees_with_the_direct_sum),
                                       cmocka_unit_test(roads_may_run_along_the_grid_lines)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
