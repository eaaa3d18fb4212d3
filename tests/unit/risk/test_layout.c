#include <stdlib.h>

#include "risk/profile.h"
#include "risk/scan.h"
#include "unit/excess/fixtures.h"

enum {
    TOWNS = 30,
    ACCIDENTS = 60
};

typedef struct {
    rs_context context;
    rs_pool pool;
    rs_graph graph;
    rs_location locations[ACCIDENTS];
    rs_cells cells;
    rs_streets streets;
} town;

static int by_edge_then_offset(const void *one, const void *other) {
    const rs_location *a = one, *b = other;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

/// Call it once `graph` and the first `count` of `locations` are set.
static void lay_out(town *here, size_t count) {
    rs_context_init(&here->context);
    qsort(here->locations, count, sizeof *here->locations, by_edge_then_offset);
    assert_int_equal(
        rs_cells_cut(&here->graph, here->locations, count, &here->cells, &here->context), RS_OK);
    assert_int_equal(rs_streets_trace(&here->cells, &here->streets, &here->context), RS_OK);
}

/// A third of the accidents lie exactly on an end of their edge.
static void make_town(town *here, rs_random *random) {
    here->graph = random_town(random);
    for (size_t i = 0; i < ACCIDENTS; i++) {
        rs_location *location = &here->locations[i];
        *location = random_location(&here->graph, random);
        if (i % 3 == 0)
            location->offset = i % 2 ? 0 : here->graph.edges[location->edge].length;
    }
    lay_out(here, ACCIDENTS);
}

static void free_town(town *here) {
    rs_streets_free(&here->streets);
    rs_cells_free(&here->cells);
    rs_graph_free(&here->graph);
    rs_pool_free(&here->pool);
    rs_context_free(&here->context);
}

#define TOWN(name) RS_SCOPED(free_town) town name = {0}

static void assert_covers(const rs_pieces *pieces, const rs_graph *graph) {
    assert_int_equal(pieces->first[graph->edge_count], pieces->count);
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        double reached = 0;
        for (uint32_t p = pieces->first[e]; p < pieces->first[e + 1]; p++) {
            const rs_piece *piece = &pieces->items[p];
            assert_true(piece->edge == e && piece->start == reached && piece->end > reached);
            reached = piece->end;
        }
        assert_true(reached == graph->edges[e].length);
    }
}

TEST(cells_cover_the_network_and_are_short_at_accidents) {
    for (uint64_t t = 0; t < TOWNS; t++) {
        rs_random random = test_stream(t);
        TOWN(here);
        make_town(&here, &random);
        assert_covers(&here.cells.spans, &here.graph);
        for (size_t i = 0; i < ACCIDENTS; i++) {
            rs_location location = here.locations[i];
            uint32_t cell = here.cells.cell_of_accident[i];
            const rs_piece *span = &here.cells.spans.items[cell];
            assert_true(span->start <= location.offset && location.offset <= span->end);
            assert_true(rs_piece_length(span) <= 14);
            if (location.offset == 0 &&
                rs_graph_degree(&here.graph, here.graph.edges[location.edge].from) > 2)
                assert_int_equal(here.cells.kinds[cell], RS_CELL_JUNCTION);
        }
    }
}

TEST(an_empty_country_road_takes_few_cells) {
    TOWN(here);
    here.graph = graph_of_segments((rs_xy[]){{0, 0}, {1e6, 0}}, 1);
    here.locations[0] = (rs_location){0, 4e5};
    lay_out(&here, 1);
    assert_covers(&here.cells.spans, &here.graph);
    assert_in_range(here.cells.spans.count, 3, 80);
}

TEST(streets_run_straight_on_and_end_at_a_turning) {
    const rs_xy ends[] = {{0, 0}, {-100, 0}, {0, 0}, {100, 30}, {0, 0}, {0, 70}};
    TOWN(here);
    here.graph = graph_of_segments(ends, 3);
    lay_out(&here, 0);
    assert_int_equal(here.streets.count, 2);
    assert_near(rs_min(here.streets.lengths[0], here.streets.lengths[1]), 70, 1e-9);
}

/// The smoothed value at the step `at` of `street`, term by term.
static double smooth_directly(const rs_streets *streets, uint32_t street, uint32_t at,
                              const float *values, double scale) {
    double sum = 0;
    for (int stride = -1; stride <= 1; stride += 2) {
        double distance = 0;
        for (int64_t step = (int64_t)at + stride;
             step >= streets->first[street] && step < streets->first[street + 1]; step += stride) {
            distance += (rs_cell_length(streets->cells, streets->order[step]) +
                         rs_cell_length(streets->cells, streets->order[step - stride])) /
                        2;
            if (streets->place_at[step] != streets->place_at[step - stride])
                sum += (double)values[streets->place_at[step]] * exp(-distance / scale);
        }
    }
    return sum;
}

TEST(smoothing_along_streets_matches_the_direct_sum) {
    for (uint64_t t = 0; t < TOWNS; t++) {
        rs_random random = test_stream(t);
        TOWN(here);
        make_town(&here, &random);
        const rs_streets *streets = &here.streets;
        size_t count = here.cells.spans.count;
        float *values = RS_NEW(&here.pool, float, count), *sums = RS_NEW(&here.pool, float, count);
        for (size_t c = 0; c < count; c++)
            values[c] = (float)here.cells.accidents[c];
        rs_streets_smooth(streets, values, 150, sums, NULL, 2);
        assert_int_equal(streets->first[streets->count], count);
        for (uint32_t s = 0; s < streets->count; s++)
            for (uint32_t step = streets->first[s]; step < streets->first[s + 1]; step++) {
                uint32_t cell = streets->order[step];
                assert_int_equal(rs_streets_step(streets, cell), step);
                assert_near((double)sums[cell], smooth_directly(streets, s, step, values, 150),
                            1e-4);
            }
    }
}

/// The best worth of any division of a one-edge road's cells, by trying every run of cells.
static double best_division(const rs_cells *cells, double rate, double *best) {
    for (uint32_t end = 1; end <= cells->spans.count; end++) {
        best[end] = best[end - 1];
        double count = 0, length = 0;
        for (uint32_t first = end; first-- > 0;) {
            count += cells->accidents[first];
            length += rs_cell_length(cells, first);
            double others = count - 1, expected = rate * length;
            if (length <= RS_LONGEST_RUN && others > expected)
                best[end] = rs_max(best[end], best[first] + others * log(others / expected) -
                                                  others + expected - RS_RUN_PENALTY);
        }
    }
    return best[cells->spans.count];
}

TEST(the_scan_finds_the_best_division) {
    const double length = 3000, rate = 0.003;
    for (uint64_t t = 0; t < TOWNS; t++) {
        rs_random random = test_stream(t);
        TOWN(here);
        here.graph = graph_of_segments((rs_xy[]){{0, 0}, {length, 0}}, 1);
        for (size_t i = 0; i < ACCIDENTS; i++)
            here.locations[i] = (rs_location){0, length * pow(rs_random_uniform(&random), 3)};
        lay_out(&here, ACCIDENTS);
        RS_SCOPED(rs_runs_free) rs_runs runs = rs_runs_new(&here.streets, 1);
        runs.background[0] = rate;
        rs_scan_streets(&runs, RS_NEW(&here.pool, float, here.cells.spans.count), 1, 2);
        double worth = 0, *best = RS_NEW(&here.pool, double, here.cells.spans.count + 1);
        for (size_t r = 0; r < runs.count; r++)
            worth += rs_tally_evidence(runs.items[r].tally) - RS_RUN_PENALTY;
        assert_true(worth > 0);
        assert_near(worth, best_division(&here.cells, rate, best), 1e-6);
    }
}

TEST(pieces_keep_the_limits_and_each_hotspot_s_risk) {
    for (uint64_t t = 0; t < TOWNS; t++) {
        rs_random random = test_stream(t);
        TOWN(here);
        make_town(&here, &random);
        size_t count = here.cells.spans.count;
        double *risks = RS_NEW(&here.pool, double, count), totals[2] = {0};
        uint32_t *hotspots = RS_NEW(&here.pool, uint32_t, count);
        bool *varying = RS_NEW(&here.pool, bool, here.graph.edge_count);
        for (uint32_t c = 0; c < count; c++) {
            risks[c] = rs_cell_length(&here.cells, c) * rs_random_uniform(&random) / 100;
            hotspots[c] = c / 7 % 2;
            totals[hotspots[c]] += risks[c];
        }
        varying[0] = true;
        RS_SCOPED(rs_pieces_free) rs_pieces pieces = {0};
        rs_risk_profile profile;
        assert_int_equal(rs_risk_profile_cut(&here.cells, &(rs_cell_values){risks, hotspots, NULL},
                                             &(rs_piece_limits){40, varying, 3}, &pieces, &profile,
                                             &here.pool, &here.context),
                         RS_OK);
        assert_covers(&pieces, &here.graph);
        for (size_t p = 0; p < pieces.count; p++) {
            const rs_piece *piece = &pieces.items[p];
            assert_true(rs_piece_length(piece) <= (piece->edge == 0 ? 3 : 40) + 1e-9);
            assert_int_equal(
                piece->row, here.graph.rows[rs_graph_segment(&here.graph, rs_piece_middle(piece))]);
            totals[hotspots[profile.cells[p]]] -= profile.risks[p] * rs_piece_length(piece) / 1000;
        }
        assert_near(fabs(totals[0]) + fabs(totals[1]), 0, 1e-9);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_cover_the_network_and_are_short_at_accidents),
        cmocka_unit_test(an_empty_country_road_takes_few_cells),
        cmocka_unit_test(streets_run_straight_on_and_end_at_a_turning),
        cmocka_unit_test(smoothing_along_streets_matches_the_direct_sum),
        cmocka_unit_test(the_scan_finds_the_best_division),
        cmocka_unit_test(pieces_keep_the_limits_and_each_hotspot_s_risk)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
