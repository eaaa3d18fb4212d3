/// Draws places uniformly from the road inside discs of one radius.
#ifndef RS_STATS_EXCESS_DISCS_H
#define RS_STATS_EXCESS_DISCS_H

#include "base/random.h"
#include "stats/excess/grid_walk.h"
#include "stats/excess/sampler.h"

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

enum {
    RS_DISC_BATCH = 64 ///< The most discs at a time.
};

/// Fills each of `count` draws from the disc around one of the `centres`. `owners` says which,
/// counting from `owners[0]`, and ascends.
void rs_discs_draw(const rs_discs *discs, const rs_draw *centres, const uint32_t *owners,
                   size_t count, rs_quick_random *random, rs_draw *draws);

#endif
