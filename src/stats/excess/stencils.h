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

/// Where each row of a square starts among the stored cells. A row's cells are consecutive.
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

/// Sorts by row and then column, and is never 0.
RS_INLINE uint64_t rs_cell_key(uint64_t column, uint64_t row) {
    return (row + 1) << 32 | column;
}

/// `point` must lie on a road.
RS_INLINE rs_stencil rs_stencil_at(const rs_stencils *stencils, rs_xy point) {
    rs_xy place = rs_cell_grid_place(&stencils->grid, point);
    uint64_t x = (uint64_t)(int64_t)(place.x * RS_STENCIL_PHASES);
    uint64_t y = (uint64_t)(int64_t)(place.y * RS_STENCIL_PHASES);
    uint64_t cell = rs_cell_key(x / RS_STENCIL_PHASES, y / RS_STENCIL_PHASES);
    return (rs_stencil){stencils->square_of[rs_hash_find_key(&stencils->touched, cell)],
                        (uint16_t)(x % RS_STENCIL_PHASES), (uint16_t)(y % RS_STENCIL_PHASES)};
}

#endif
