/// Cuts a straight line where it passes from one cell of a grid to the next.
#ifndef RS_STATS_EXCESS_GRID_WALK_H
#define RS_STATS_EXCESS_GRID_WALK_H

#include "base/numeric.h"

typedef struct {
    double from, change, size;
    double line; ///< The next grid line on the way.
} rs_walk_axis;

/// Coordinates count cells, and the grid's lines are the whole numbers from 0 to its size.
typedef struct {
    rs_walk_axis x, y;
    double start, end; ///< The current part, in shares of the way.
} rs_grid_walk;

static inline rs_walk_axis rs_walk_axis_of(double from, double to, double size) {
    double line = to > from ? rs_max(floor(from) + 1, 0) : rs_min(ceil(from) - 1, size);
    return (rs_walk_axis){from, to - from, size, line};
}

static inline rs_grid_walk rs_grid_walk_start(rs_xy from, rs_xy to, rs_xy size) {
    return (rs_grid_walk){.x = rs_walk_axis_of(from.x, to.x, size.x),
                          .y = rs_walk_axis_of(from.y, to.y, size.y)};
}

static inline double rs_walk_axis_crossing(const rs_walk_axis *axis) {
    bool crosses = axis->change != 0 && axis->line >= 0 && axis->line <= axis->size;
    return crosses ? (axis->line - axis->from) / axis->change : 1;
}

/// Moves on to the next part; false when there is none.
static inline bool rs_grid_walk_next(rs_grid_walk *walk) {
    if (walk->end >= 1)
        return false;
    double x = rs_walk_axis_crossing(&walk->x), y = rs_walk_axis_crossing(&walk->y);
    walk->start = walk->end;
    walk->end = rs_min(rs_min(x, y), 1);
    if (x <= y)
        walk->x.line += copysign(1, walk->x.change);
    if (y <= x)
        walk->y.line += copysign(1, walk->y.change);
    return true;
}

/// The point a share `t` of the way along the current part.
static inline rs_xy rs_grid_walk_point(const rs_grid_walk *walk, double t) {
    double share = walk->start + (walk->end - walk->start) * t;
    return (rs_xy){walk->x.from + walk->x.change * share, walk->y.from + walk->y.change * share};
}

/// Square cells on the ground.
typedef struct {
    rs_xy origin;
    rs_xy size; ///< In cells.
    double cells_per_metre;
} rs_cell_grid;

/// Covers `box` with a cell to spare on every side.
static inline rs_cell_grid rs_cell_grid_over(rs_box box, double cell) {
    box = rs_box_widen(box, cell);
    rs_xy size = {ceil((box.high.x - box.low.x) / cell), ceil((box.high.y - box.low.y) / cell)};
    return (rs_cell_grid){box.low, size, 1 / cell};
}

RS_INLINE rs_xy rs_cell_grid_place(const rs_cell_grid *grid, rs_xy point) {
    return (rs_xy){(point.x - grid->origin.x) * grid->cells_per_metre,
                   (point.y - grid->origin.y) * grid->cells_per_metre};
}

static inline rs_grid_walk rs_cell_grid_walk(const rs_cell_grid *grid, rs_xy from, rs_xy to) {
    return rs_grid_walk_start(rs_cell_grid_place(grid, from), rs_cell_grid_place(grid, to),
                              grid->size);
}

#endif
