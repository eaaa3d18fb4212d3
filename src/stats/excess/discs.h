/// Draws places uniformly from the road inside discs of one radius.
#ifndef RS_STATS_EXCESS_DISCS_H
#define RS_STATS_EXCESS_DISCS_H

#include "base/random.h"
#include "stats/excess/grid_walk.h"
#include "stats/excess/sampler.h"

enum {
    RS_DISC_ROWS = 6
};

/// The roads in order of grid cell, so that a row of cells is one interval of cumulative length.
typedef struct {
    rs_pool pool;
    double radius;
    rs_cell_grid grid;
    uint32_t *first_span; ///< Per cell, row by row, and once more for the end.
    rs_sampler roads;
} rs_discs;

rs_status rs_discs_build(const rs_graph *graph, double radius, rs_discs *discs,
                         rs_context *context);
void rs_discs_free(rs_discs *discs);

/// The rows of cells that cover one disc.
typedef struct {
    rs_draw centre;
    double length;               ///< Of the road in all of them.
    double before[RS_DISC_ROWS]; ///< Of the road in the rows before; infinite for an unused row.
    double start[RS_DISC_ROWS];  ///< Where a row starts in `roads`.
} rs_disc;

rs_disc rs_discs_around(const rs_discs *discs, rs_draw centre);
rs_draw rs_disc_draw(const rs_discs *discs, const rs_disc *disc, rs_random *random);

#endif
