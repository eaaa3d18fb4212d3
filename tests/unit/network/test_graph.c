#include "unit/unit.h"

#include "network/search.h"
#include "network/split.h"

// A chain of three roads from a dead end to a junction, which carries a loop of 120 m.
// Splitting puts the chain from 10 m to 25 m in zone 1.
static void build_lollipop(rs_graph *graph, bool split) {
    static const rs_xy path[] = {{0, 0}, {10, 0}, {30, 0}, {60, 0}, {90, 0}, {90, 40}, {60, 0}};
    rs_context context;
    rs_context_init(&context);
    rs_lines lines = {0};
    for (uint32_t i = 0; i + 1 < RS_COUNT(path); i++)
        rs_lines_add_segment(&lines, path[i], path[i + 1], i);
    assert_int_equal(rs_graph_rebuild(&lines, graph, &context), RS_OK);
    const rs_zone_entry entries[] = {{0, 0, 0, path[0]},
                                     {0, 1, 1, path[1]},
                                     {0, 1, 0, {25, 0}},
                                     {1, graph->edges[1].first, 0, path[3]}};
    if (split)
        assert_int_equal(rs_graph_split(graph, entries, RS_COUNT(entries), &context), RS_OK);
}

TEST(chains_merge_up_to_junctions_and_borders) {
    RS_SCOPED(rs_graph_free) rs_graph graph = {0};
    build_lollipop(&graph, false);
    assert_int_equal(graph.node_count, 2);
    assert_int_equal(graph.edge_count, 2);
    assert_near(graph.length, 180, 1e-12);
    assert_int_equal(graph.rows[rs_graph_segment(&graph, (rs_location){0, 20})], 1);
    build_lollipop(&graph, true);
    assert_int_equal(graph.edge_count, 4);
    assert_near(graph.edges[1].length, 15, 1e-12);
    assert_near(graph.length, 180, 1e-12);
}

TEST(a_trace_holds_the_vertices_between_its_ends) {
    RS_SCOPED(rs_graph_free) rs_graph graph = {0};
    build_lollipop(&graph, false);
    rs_xy line[4];
    assert_int_equal(rs_graph_trace(&graph, 0, 5, 30, line), 3);
    assert_near(line[0].x, 5, 0);
    assert_near(line[1].x, 10, 0);
    assert_near(line[2].x, 30, 0);
}

static double farthest_node(rs_search *search, uint32_t zone) {
    double distance = 0;
    for (rs_search_start(search, (rs_location){0, 4}, zone); isfinite(rs_search_peek(search));)
        distance = rs_search_distance(search, rs_search_settle(search));
    return distance;
}

TEST(a_search_keeps_to_its_zone_and_survives_its_counter) {
    RS_SCRATCH(pool);
    RS_SCOPED(rs_graph_free) rs_graph graph = {0};
    build_lollipop(&graph, true);
    rs_search search = rs_search_new(&graph, &pool);
    assert_near(farthest_node(&search, RS_NONE), 56, 1e-12);
    assert_near(farthest_node(&search, 0), 6, 1e-12);
    search.number = UINT32_MAX;
    assert_near(farthest_node(&search, RS_NONE), 56, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chains_merge_up_to_junctions_and_borders),
        cmocka_unit_test(a_trace_holds_the_vertices_between_its_ends),
        cmocka_unit_test(a_search_keeps_to_its_zone_and_survives_its_counter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
