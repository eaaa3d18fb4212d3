#include "lists/corridors/corridor_backtest.h"

/// Lengths this close count as equal: both methods take road in whole pieces.
static const double about_equal = 0.97;

static const char *const methods[RS_CORRIDOR_METHODS] = {"model", "window", "window_counts"};

static rs_status score_method(const rs_ranking *ranking, const rs_corridor_list *list,
                              rs_corridor_method method, double budget, rs_list_score *score) {
    RS_SCOPED(rs_corridors_free) rs_corridors found = {0};
    RS_TRY(rs_corridors_by(ranking, list, method, budget, &found));
    const rs_events *later = ranking->later;
    *score = (rs_list_score){"corridors", methods[method], found.count, found.road_length, 0};
    for (size_t i = 0; i < later->count; i++) {
        uint32_t cell = rs_pieces_find(&ranking->map->cells.spans, later->locations[i]);
        score->accidents +=
            found.credited[cell] != RS_NONE && rs_in_focus(&ranking->data->later, later, i);
    }
    return RS_OK;
}

/// The windows get the road that ours took, which is at most `budget`.
static rs_status score_methods(const rs_ranking *ranking, const rs_corridor_list *list,
                               double budget, rs_list_score *rows) {
    for (rs_corridor_method method = 0; method < RS_CORRIDOR_METHODS; method++)
        RS_TRY(score_method(ranking, list, method, method == RS_BY_MODEL ? budget : rows->length,
                            &rows[method]));
    return RS_OK;
}

static void summarise(rs_summary *summary, const rs_list_score *rows) {
    static const char *const labels[RS_CORRIDOR_METHODS] = {"Predicted risk", "Window, by severity",
                                                            "Window, by count"};
    rs_buffer_print(&summary->text, "Corridors against the sliding window: later accidents on "
                                    "the same length of road.\n");
    for (rs_corridor_method method = 0; method < RS_CORRIDOR_METHODS; method++)
        rs_buffer_print(&summary->text, "  %-22s %7s on %.1f km\n", labels[method],
                        rs_grouped(rows[method].accidents).text, rows[method].length / 1000);
    double window = rows[RS_BY_WINDOW].accidents, ours = rows[RS_BY_MODEL].accidents;
    rs_summary_set(summary, "corridors_over_window", rs_real(ours / window));
    if (ours < rs_max(window, rows[RS_BY_WINDOW_COUNTS].accidents))
        rs_buffer_print(&summary->text, "  The window wins here.\n");
}

rs_status rs_score_corridors(const rs_ranking *ranking, const rs_corridor_list *list,
                             rs_list_scores *scores) {
    const rs_dataset *data = ranking->data;
    if (ranking->later->count == 0 || (data->accidents.focus && !data->later.focus))
        return RS_OK;
    rs_list_score rows[RS_CORRIDOR_METHODS];
    RS_TRY(score_methods(ranking, list, rs_corridor_budget(ranking), rows));
    // With few accidents to score, the window runs out of road first.
    double shortest = rs_min(rows[RS_BY_WINDOW].length, rows[RS_BY_WINDOW_COUNTS].length);
    if (shortest + RS_SHORTEST_CORRIDOR < about_equal * rows[RS_BY_MODEL].length)
        RS_TRY(score_methods(ranking, list, shortest, rows));
    if (rows[RS_BY_MODEL].size == 0)
        return RS_OK;
    for (rs_corridor_method method = 0; method < RS_CORRIDOR_METHODS; method++)
        scores->items[scores->count++] = rows[method];
    summarise(ranking->work.summary, rows);
    return RS_OK;
}
