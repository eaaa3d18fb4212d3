#include "risk/corridors/window.h"

#include "base/invariant.h"

/// 50 feet.
static const double reach = 15.24;
static const double square_size = 100;

enum {
    WINDOW_PIECES = 5
};

static uint64_t square_of(double coordinate) {
    const double middle = 0x1p31;
    return (uint64_t)rs_clamp(floor(coordinate / square_size) + middle, 0, 2 * middle - 2);
}

bool rs_window_start(rs_window *window, const rs_xy *points, const double *weights,
                     size_t accident_count, size_t piece_count) {
    *window = (rs_window){.points = points, .weights = weights};
    window->squares = RS_NEW(&window->pool, rs_keyed, accident_count);
    window->counted_until = RS_NEW(&window->pool, uint32_t, accident_count);
    window->sums = RS_NEW(&window->pool, double, piece_count);
    if (window->pool.failed)
        return false;
    for (uint32_t i = 0; i < accident_count; i++)
        if (weights[i] > 0)
            window->squares[window->square_count++] =
                (rs_keyed){square_of(points[i].y) << 32 | square_of(points[i].x), i};
    return rs_sort_keyed(window->squares, window->square_count);
}

void rs_window_free(rs_window *window) {
    rs_pool_free(&window->pool);
}

void rs_window_begin_route(rs_window *window, uint32_t piece_count) {
    window->first = window->end;
    window->end += piece_count;
}

/// Windows may run past the route's end. Such a one holds part of a whole one, and never wins.
static uint32_t first_window(const rs_window *window, uint32_t piece) {
    return piece - window->first < WINDOW_PIECES ? window->first : piece + 1 - WINDOW_PIECES;
}

static size_t first_in_square(const rs_window *window, uint64_t key) {
    size_t low = 0;
    for (size_t high = window->square_count; low < high;) {
        size_t middle = (low + high) / 2;
        if (window->squares[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void count_accident(rs_window *window, uint32_t piece, uint32_t accident) {
    uint32_t first = first_window(window, piece), *until = &window->counted_until[accident];
    for (uint32_t w = *until > first ? *until : first; w <= piece; w++)
        window->sums[w] += window->weights[accident];
    *until = piece + 1;
}

static void add_segment(rs_window *window, uint32_t piece, const rs_xy ends[2]) {
    rs_box box = rs_box_widen(rs_box_of(ends, 2), reach);
    for (uint64_t row = square_of(box.low.y); row <= square_of(box.high.y); row++) {
        uint64_t last = row << 32 | square_of(box.high.x);
        for (size_t i = first_in_square(window, row << 32 | square_of(box.low.x));
             i < window->square_count && window->squares[i].key <= last; i++) {
            rs_xy point = window->points[window->squares[i].index];
            rs_xy nearest = rs_xy_between(ends[0], ends[1], rs_xy_project(ends[0], ends[1], point));
            if (rs_xy_distance2(point, nearest) <= reach * reach)
                count_accident(window, piece, window->squares[i].index);
        }
    }
}

void rs_window_add_line(rs_window *window, uint32_t piece, const rs_xy *line, size_t point_count) {
    RS_ASSERT(piece >= window->first && piece < window->end);
    for (size_t i = 1; i < point_count; i++)
        add_segment(window, piece, line + i - 1);
}

double rs_window_score(const rs_window *window, uint32_t piece) {
    double best = 0;
    for (uint32_t w = first_window(window, piece); w <= piece; w++)
        best = rs_max(best, window->sums[w]);
    return best;
}
