/// A sparse grid that holds a square of cells around every place on the roads.
#ifndef RS_STATS_EXCESS_STENCILS_H
#define RS_STATS_EXCESS_STENCILS_H

#include "base/hash.h"
#include "network/graph.h"
#include "stats/excess/grid_walk.h"

enum {
    RS_STENCIL_SIDE = 8,
    RS_STENCIL_PHASES = 1024 ///< Positions told apart along the side of a cell.
};

/// Where each row of a square starts among the stored cells. A row's cells are consecutive, and
/// all rows of a square start equally far past a multiple of RS_STENCIL_SIDE.
typedef struct {
    uint32_t rows[RS_STENCIL_SIDE];
} rs_square;

/// A place on the roads: the square around it, and its position within its own cell.
typedef struct {
    uint32_t square;
    uint16_t phase_x, phase_y;
} rs_stencil;

typedef struct {
    rs_cell_grid grid;
    size_t cell_count; ///< Stored cells.
    rs_square *squares;
    rs_hash_table touched; ///< The cells that roads touch.
    uint32_t *square_of;   ///< Per slot of `touched`.
} rs_stencils;

rs_status rs_stencils_build(const rs_graph *graph, double cell, rs_pool *pool,
                            rs_stencils *stencils, rs_context *context);

/// The `points` must lie on roads.
void rs_stencils_find(const rs_stencils *stencils, const rs_xy *points, size_t count,
                      rs_stencil *found);

#endif
