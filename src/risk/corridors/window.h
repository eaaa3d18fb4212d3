/// The sliding window of Toole Design's Safer Streets Priority Finder. Routes are cut into pieces.
/// A window of five pieces scores each accident near it once, and a piece takes the highest score
/// of the windows that hold it.
#ifndef RS_RISK_CORRIDORS_WINDOW_H
#define RS_RISK_CORRIDORS_WINDOW_H

#include "base/sort.h"

/// A tenth of a mile.
#define RS_WINDOW_PIECE 160.9344

typedef struct {
    rs_pool pool;
    const rs_xy *points;
    const double *weights;
    rs_keyed *squares; ///< The accidents that weigh anything, by square of a grid.
    size_t square_count;
    uint32_t *counted_until; ///< Per accident: the first window that may not have it yet.
    double *sums;            ///< Per window, at its first piece.
    uint32_t first, end;     ///< The pieces of the present route.
} rs_window;

/// False when out of memory. Free the window either way.
bool rs_window_start(rs_window *window, const rs_xy *points, const double *weights,
                     size_t accident_count, size_t piece_count);
void rs_window_free(rs_window *window);

/// Starts the next route, which has the next `piece_count` pieces.
void rs_window_begin_route(rs_window *window, uint32_t piece_count);

/// Adds a line of one of the route's pieces. Pieces must come in ascending order.
void rs_window_add_line(rs_window *window, uint32_t piece, const rs_xy *line, size_t point_count);

/// The score of one of the route's pieces, once all their lines are added.
double rs_window_score(const rs_window *window, uint32_t piece);

#endif
