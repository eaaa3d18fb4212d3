#include "stats/excess/process.h"
#include "unit/excess/fixtures.h"

// A road of 1,000 m in three segments, whose rate is 0.01 up to 300 m and 0.05 beyond.
static rs_sampler two_rates(rs_graph *graph, rs_pool *pool) {
    const rs_xy road[] = {{0, 0}, {200, 0}, {200, 0}, {700, 0}, {700, 0}, {1000, 0}};
    *graph = graph_of_segments(road, 3);
    rs_piece items[] = {{0, 0, 0, 300}, {0, 0, 300, 1000}};
    rs_pieces stretches = {.count = 2, .items = items};
    const rs_design_entry entries[] = {{0, 1}, {1, 0}, {0, 1}, {1, 1}};
    return rs_trend_new(graph, &(rs_design){&stretches, entries, 2, 2},
                        (double[]){log(0.01), log(5)}, pool);
}

TEST(poisson_counts_follow_the_rates) {
    enum {
        PATTERNS = 4000
    };
    RS_SCRATCH(pool);
    GRAPH(graph);
    rs_sampler trend = two_rates(&graph, &pool);
    RS_SCOPED(rs_pattern_free) rs_realisation pattern = {0};
    double counts[10] = {0}, squares = 0;
    for (uint64_t p = 0; p < PATTERNS; p++) {
        assert_true(rs_process_simulate(&(rs_process){.trend = &trend}, test_stream(p), &pattern));
        squares += pow((double)pattern.count - 38, 2) / PATTERNS;
        for (size_t i = 0; i < pattern.count; i++) {
            rs_location location = rs_draw_location(pattern.draws[i]);
            assert_near(
                rs_xy_distance(rs_graph_point(&graph, location), rs_draw_point(pattern.draws[i])),
                0, 1e-9);
            counts[(size_t)(location.offset / 100)]++;
        }
    }
    for (size_t k = 0; k < 10; k++) {
        double expected = PATTERNS * (k < 3 ? 1.0 : 5.0);
        assert_near(counts[k], expected, 4 * sqrt(expected));
    }
    assert_near(squares, 38, 4);
}

// The count's variance is its mean times 1 + size.
TEST(matern_counts_have_the_mean_and_variance_of_their_clusters) {
    enum {
        PATTERNS = 20000
    };
    RS_SCRATCH(pool);
    CONTEXT(context);
    GRAPH(graph);
    rs_sampler trend = two_rates(&graph, &pool);
    const double sizes[] = {0.1, 1, 12, 30};
    for (size_t s = 0; s < RS_COUNT(sizes); s++) {
        RS_SCOPED(rs_discs_free) rs_discs discs = {0};
        RS_SCOPED(rs_pattern_free) rs_realisation pattern = {0};
        rs_process process;
        assert_int_equal(rs_process_prepare(&graph, &trend, (rs_clusters){sizes[s], 30}, &discs,
                                            &process, &context),
                         RS_OK);
        double mean = 0, variance = 0;
        for (uint64_t p = 0; p < PATTERNS; p++) {
            assert_true(rs_process_simulate(&process, test_stream(p), &pattern));
            mean += (double)pattern.count / PATTERNS;
            variance += pow((double)pattern.count - 38, 2) / PATTERNS;
            for (size_t i = 1; i < pattern.count; i++)
                assert_true(pattern.clusters[i] != pattern.clusters[i - 1] ||
                            rs_xy_distance(rs_draw_point(pattern.draws[i]),
                                           rs_draw_point(pattern.draws[i - 1])) <= 60);
        }
        assert_near(mean, 38, 4 * sqrt(38 * (1 + sizes[s]) / PATTERNS));
        assert_near(variance / (38 * (1 + sizes[s])), 1, 0.05);
    }
}

// Sets each edge's share of the draws against its length in the disc, measured in small steps.
static void check_disc(const rs_graph *graph, const rs_discs *discs, rs_random *random) {
    enum {
        DRAWS = 20000,
        STEPS = 20000
    };
    RS_SCRATCH(pool);
    double *inside = RS_NEW(&pool, double, graph->edge_count), total = 0;
    double *drawn = RS_NEW(&pool, double, graph->edge_count);
    rs_draw centre;
    rs_sampler_find_all(&discs->roads, &(double){rs_random_uniform(random) * graph->length}, 1,
                        &centre);
    rs_xy middle = rs_draw_point(centre);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        double step = graph->edges[e].length / STEPS;
        for (int k = 0; k < STEPS; k++)
            if (rs_xy_distance(rs_graph_point(graph, (rs_location){e, (k + 0.5) * step}), middle) <=
                discs->radius)
                inside[e] += step;
        total += inside[e];
    }
    rs_draw *draws = RS_NEW(&pool, rs_draw, DRAWS);
    rs_quick_random quick = rs_quick_random_from(random);
    rs_discs_draw(discs, &centre, RS_NEW(&pool, uint32_t, DRAWS), DRAWS, &quick, draws);
    for (int i = 0; i < DRAWS; i++) {
        rs_location location = rs_draw_location(draws[i]);
        assert_true(rs_xy_distance(rs_graph_point(graph, location), middle) <=
                    discs->radius + 1e-6);
        drawn[location.edge]++;
    }
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        double expected = DRAWS * inside[e] / total;
        assert_near(drawn[e], expected, 4.5 * sqrt(expected) + 2);
    }
}

TEST(discs_are_sampled_uniformly_by_length) {
    CONTEXT(context);
    const double radii[] = {8, 60, 150, 5000};
    for (size_t r = 0; r < RS_COUNT(radii); r++) {
        rs_random random = test_stream(r);
        GRAPH(graph) = random_town(&random);
        RS_SCOPED(rs_discs_free) rs_discs discs = {0};
        assert_int_equal(rs_discs_build(&graph, radii[r], &discs, &context), RS_OK);
        for (int repeat = 0; repeat < 5; repeat++)
            check_disc(&graph, &discs, &random);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poisson_counts_follow_the_rates),
        cmocka_unit_test(matern_counts_have_the_mean_and_variance_of_their_clusters),
        cmocka_unit_test(discs_are_sampled_uniformly_by_length)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
