// Takes the pieces with the highest window scores until the budget is spent, and joins neighbours.
#include "risk/corridors/selection.h"
#include "risk/corridors/window.h"

/// A station belongs to the tenth of a mile that holds its middle.
static uint32_t tenth_of(const rs_station *station) {
    return (uint32_t)((station->start + station->end) / 2 / RS_WINDOW_PIECE);
}

static uint32_t count_tenths(const rs_routes *routes, uint32_t route) {
    return tenth_of(&routes->stations[routes->first[route + 1] - 1]) + 1;
}

static void add_station(rs_window *window, const rs_routes *routes, uint32_t station, rs_xy *line) {
    const rs_cells *cells = rs_ground_cells(routes->ground);
    uint32_t piece = window->first + tenth_of(&routes->stations[station]);
    for (uint32_t m = routes->cells.first[station]; m < routes->cells.first[station + 1]; m++) {
        const rs_piece *span = &cells->spans.items[routes->cells.members[m]];
        size_t count = rs_graph_trace(cells->graph, span->edge, span->start, span->end, line);
        rs_window_add_line(window, piece, line, count);
    }
}

/// Lists each piece of the route that has a score.
static bool score_route(rs_window *window, const rs_routes *routes, uint32_t route, rs_xy *line,
                        rs_route_runs *pieces) {
    uint32_t first = routes->first[route], end = routes->first[route + 1];
    rs_window_begin_route(window, count_tenths(routes, route));
    for (uint32_t s = first; s < end; s++)
        add_station(window, routes, s, line);
    while (first < end) {
        uint32_t tenth = tenth_of(&routes->stations[first]);
        rs_route_run piece = {route, first, first, rs_window_score(window, window->first + tenth)};
        while (piece.end < end && tenth_of(&routes->stations[piece.end]) == tenth)
            piece.end++;
        if (piece.score > 0 && !rs_route_runs_add(pieces, piece, &window->pool))
            return false;
        first = piece.end;
    }
    return true;
}

/// `chosen` has the score of each station that was taken, and 0 for the others.
static bool join_pieces(rs_routes *routes, const double *chosen, rs_route_runs *runs) {
    for (uint32_t route = 0; route < routes->count; route++) {
        uint32_t end = routes->first[route + 1];
        for (uint32_t s = routes->first[route]; s < end; s++) {
            rs_route_run run = {route, s, s, 0};
            for (; s < end && chosen[s] > 0; run.end = ++s)
                run.score = rs_max(run.score, chosen[s]);
            if (run.end > run.first && !rs_route_runs_add(runs, run, &routes->pool))
                return false;
        }
    }
    return rs_route_runs_rank(runs);
}

static bool choose(rs_routes *routes, const rs_xy *points, const double *weights, double budget,
                   rs_route_runs *runs) {
    const rs_cells *cells = rs_ground_cells(routes->ground);
    RS_SCOPED(rs_window_free) rs_window window = {0};
    size_t tenths = 0;
    for (uint32_t route = 0; route < routes->count; route++)
        tenths += count_tenths(routes, route);
    if (!rs_window_start(&window, points, weights, cells->accident_count, tenths))
        return false;
    rs_xy *line = RS_NEW(&window.pool, rs_xy, rs_graph_longest_trace(cells->graph));
    double *chosen = RS_NEW(&window.pool, double, routes->station_count);
    rs_route_runs pieces = {0};
    bool scored = line && chosen;
    for (uint32_t route = 0; scored && route < routes->count; route++)
        scored = score_route(&window, routes, route, line, &pieces);
    if (!scored || !rs_route_runs_rank(&pieces))
        return false;
    for (size_t p = 0; p < pieces.count; p++) {
        budget -= rs_run_road_length(routes, pieces.items[p]);
        for (uint32_t s = pieces.items[p].first; budget >= 0 && s < pieces.items[p].end; s++)
            chosen[s] = pieces.items[p].score;
    }
    return join_pieces(routes, chosen, runs);
}

rs_status rs_select_by_window(const rs_corridor_ground *ground, const rs_chains *chains,
                              const rs_xy *points, const double *weights, double budget,
                              rs_routes *routes, rs_route_runs *runs, rs_context *context) {
    RS_SCRATCH(scratch);
    const rs_cells *cells = rs_ground_cells(ground);
    bool *wanted = RS_NEW(&scratch, bool, chains->count);
    if (!wanted)
        return rs_fail_memory(context);
    for (uint32_t chain = 0; chain < chains->count; chain++)
        for (uint32_t at = chains->first[chain]; !wanted[chain] && at < chains->first[chain + 1];
             at++)
            wanted[chain] = !rs_road_is(ground->layout->roads,
                                        cells->spans.items[chains->cells[at]].row, RS_ROAD_MINOR);
    RS_TRY(rs_routes_lay(ground, chains, wanted, false, routes, context));
    return choose(routes, points, weights, budget, runs) ? RS_OK : rs_fail_memory(context);
}
