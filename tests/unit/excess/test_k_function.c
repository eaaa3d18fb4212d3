#include <gdal.h>

#include "geo/snap.h"
#include "stats/excess/k_function.h"
#include "unit/excess/fixtures.h"

enum {
    POINTS = 80,
    MOST_NODES = 64
};

static void locate(const rs_graph *graph, const rs_xy *points, size_t count, rs_location *locations,
                   rs_context *context) {
    RS_SCOPED(rs_segment_index_free) rs_segment_index index = {0};
    assert_int_equal(rs_segment_index_build(graph, &index, context), RS_OK);
    for (size_t i = 0; i < count; i++)
        locations[i] = rs_foot_location(graph, rs_snap(&index, points[i], 1, (rs_road_filter){0}));
}

static rs_k_curve measure(const rs_graph *graph, const rs_location *locations, const double *rates,
                          const uint32_t *clusters, size_t count, double step) {
    CONTEXT(context);
    RS_SCRATCH(pool);
    rs_k_pattern pattern;
    rs_k_curve curve;
    assert_true(rs_k_pattern_new(graph, locations, rates, clusters, count, &pool, &pattern));
    assert_int_equal(rs_k_measure(graph, &pattern, step, count, &curve, &context), RS_OK);
    return curve;
}

// The oracle relaxes every edge until nothing changes, and then asks each edge in turn.
static void node_distances(const rs_graph *graph, rs_location from, double *distances) {
    for (size_t n = 0; n < MOST_NODES; n++)
        distances[n] = INFINITY;
    const rs_edge *own = &graph->edges[from.edge];
    distances[own->from] = from.offset;
    distances[own->to] = fmin(distances[own->to], own->length - from.offset);
    for (uint32_t round = 0; round < graph->node_count; round++)
        for (const rs_edge *e = graph->edges; e < graph->edges + graph->edge_count; e++) {
            distances[e->to] = fmin(distances[e->to], distances[e->from] + e->length);
            distances[e->from] = fmin(distances[e->from], distances[e->to] + e->length);
        }
}

static int places_between(double a, double b, double length, double distance) {
    return (distance > a && distance < b + length - (distance - a)) +
           (distance > b && distance < a + length - (distance - b));
}

static int places_at(const rs_graph *graph, rs_location from, const double *nodes,
                     double distance) {
    int places = 0;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const rs_edge *edge = &graph->edges[e];
        if (e == from.edge)
            places += places_between(0, nodes[edge->from], from.offset, distance) +
                      places_between(0, nodes[edge->to], edge->length - from.offset, distance);
        else
            places += places_between(nodes[edge->from], nodes[edge->to], edge->length, distance);
    }
    return places;
}

static rs_k_curve count_directly(const rs_graph *graph, const rs_location *locations,
                                 const double *rates, const uint32_t *clusters, double step) {
    rs_k_curve curve = {0};
    for (size_t i = 0; i < POINTS; i++) {
        double nodes[MOST_NODES];
        node_distances(graph, locations[i], nodes);
        for (size_t j = 0; j < POINTS; j++) {
            const rs_edge *edge = &graph->edges[locations[j].edge];
            double distance = fmin(nodes[edge->from] + locations[j].offset,
                                   nodes[edge->to] + edge->length - locations[j].offset);
            if (locations[i].edge == locations[j].edge)
                distance = fmin(distance, fabs(locations[i].offset - locations[j].offset));
            for (size_t k = 0; k < RS_K_STEPS && i != j; k++) {
                if (distance > (double)k * step)
                    continue;
                double share = 1 / (rates[i] * rates[j] * graph->length *
                                    places_at(graph, locations[i], nodes, distance));
                curve.total[k] += share;
                curve.within[k] += clusters[i] == clusters[j] ? share : 0;
            }
        }
    }
    return curve;
}

TEST(agrees_with_the_definition_on_random_towns) {
    for (uint64_t seed = 0; seed < 12; seed++) {
        rs_random random = test_stream(seed);
        GRAPH(graph) = random_town(&random);
        assert_true(graph.node_count <= MOST_NODES);
        rs_location locations[POINTS];
        double rates[POINTS], step = 0.5 + (double)seed;
        uint32_t clusters[POINTS];
        for (uint32_t i = 0; i < POINTS; i++) {
            locations[i] = random_location(&graph, &random);
            rates[i] = 0.005 + 0.02 * rs_random_uniform(&random);
            clusters[i] = i % 5;
        }
        rs_k_curve found = measure(&graph, locations, rates, clusters, POINTS, step);
        rs_k_curve wanted = count_directly(&graph, locations, rates, clusters, step);
        for (size_t k = 0; k < RS_K_STEPS; k++) {
            assert_near(found.total[k], wanted.total[k], 1e-9);
            assert_near(found.within[k], wanted.within[k], 1e-9);
        }
    }
}

TEST(counts_points_on_one_spot_a_junction_and_a_dead_end) {
    const rs_xy star[] = {{0, 0}, {100, 0}, {0, 0}, {0, 200}, {0, 0}, {-200, 0}};
    GRAPH(graph) = graph_of_segments(star, 3);
    CONTEXT(context);
    const rs_xy points[] = {{0, 0}, {0, 0}, {100, 0}};
    rs_location locations[3];
    locate(&graph, points, 3, locations, &context);
    rs_k_curve curve = measure(&graph, locations, NULL, NULL, 3, 10);
    // Three places lie 100 m from the junction, and one 100 m from the dead end.
    double factor = 500.0 / (3 * 2);
    assert_near(curve.total[0], factor * 2, 1e-9);
    assert_near(curve.total[9], factor * 2, 1e-9);
    assert_near(curve.total[10], factor * (2 + 2.0 / 3 + 2), 1e-9);
}

TEST(a_sample_of_origins_is_unbiased) {
    RS_SCRATCH(pool);
    rs_random random = test_stream(20);
    GRAPH(graph) = random_town(&random);
    rs_location locations[POINTS];
    double rates[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        locations[i] = random_location(&graph, &random);
        rates[i] = i % 40 ? 0.02 : 0.001; // Some points outweigh the spacing of the sample.
    }
    rs_k_pattern pattern;
    assert_true(rs_k_pattern_new(&graph, locations, rates, NULL, POINTS, &pool, &pattern));
    rs_k_counter counter = rs_k_counter_new(&graph, 3, &pool);
    rs_k_curve mean = {0}, exact = measure(&graph, locations, rates, NULL, POINTS, 3);
    for (int i = 0; i < 1000; i++) {
        rs_k_curve sample = rs_k_sample(&counter, &pattern, 10, (i + 0.5) / 1000);
        rs_k_curve_add(&mean, &sample, 1e-3);
    }
    assert_near(mean.total[RS_K_STEPS - 1] / exact.total[RS_K_STEPS - 1], 1, 2e-3);
}

static rs_graph read_chicago(rs_pool *pool) {
    enum {
        SEGMENTS = 503
    };
    const char *path = shared_path("data/study/chicago.gpkg");
    GDALAllRegister();
    GDALDatasetH dataset = GDALOpenEx(path, GDAL_OF_VECTOR, NULL, NULL, NULL);
    assert_non_null(dataset);
    rs_xy *ends = RS_NEW(pool, rs_xy, 2 * SEGMENTS);
    for (int i = 0; i < SEGMENTS; i++) {
        OGRFeatureH feature = OGR_L_GetNextFeature(GDALDatasetGetLayer(dataset, 0));
        OGRGeometryH line = OGR_F_GetGeometryRef(feature);
        for (int k = 0; k < 2; k++)
            ends[2 * i + k] = (rs_xy){OGR_G_GetX(line, k), OGR_G_GetY(line, k)};
        OGR_F_Destroy(feature);
    }
    GDALClose(dataset);
    return graph_of_segments(ends, SEGMENTS);
}

TEST(agrees_with_spatstat_on_chicago) {
    enum {
        COUNT = 586,
        COLUMNS = 13,
        DISTANCES = 21
    };
    RS_SCRATCH(pool);
    GRAPH(graph) = read_chicago(&pool);
    CONTEXT(context);
    const double *table =
        read_numbers("reference/chicago_points.csv", true, COUNT * COLUMNS, &pool);
    const double *wanted =
        read_numbers("reference/chicago_k_function.csv", true, DISTANCES * 3, &pool);
    rs_xy points[COUNT];
    rs_location locations[COUNT];
    double rates[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        points[i] = (rs_xy){table[i * COLUMNS + 1], table[i * COLUMNS + 2]};
        rates[i] = table[i * COLUMNS + 11];
    }
    locate(&graph, points, COUNT, locations, &context);
    for (size_t weighted = 0; weighted < 2; weighted++) {
        rs_k_curve curve = measure(&graph, locations, weighted ? rates : NULL, NULL, COUNT, 20);
        double worst = 0;
        for (size_t k = 1; k < DISTANCES; k++)
            worst = fmax(worst, fabs(curve.total[k] / wanted[3 * k + 1 + weighted] - 1));
        print_message("%s K: largest relative difference %.1e\n",
                      weighted ? "inhomogeneous" : "plain", worst);
        assert_near(worst, 0, 1e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_the_definition_on_random_towns),
        cmocka_unit_test(counts_points_on_one_spot_a_junction_and_a_dead_end),
        cmocka_unit_test(a_sample_of_origins_is_unbiased),
        cmocka_unit_test(agrees_with_spatstat_on_chicago)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
