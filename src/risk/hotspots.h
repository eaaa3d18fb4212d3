/// The junctions and stretches whose accidents clearly exceed their zone's background.
#ifndef RS_RISK_HOTSPOTS_H
#define RS_RISK_HOTSPOTS_H

#include "risk/runs.h"

typedef struct {
    rs_tally tally;
    double weight; ///< Of its accidents.
    double excess; ///< Its risk, though no more than was seen, less what the background expects.
} rs_hotspot;

typedef struct {
    rs_pool pool;
    size_t count;
    rs_hotspot *items;
    uint32_t *of_cell; ///< RS_NONE outside all hotspots.
} rs_hotspots;

/// Draws the hotspots from the counts alone. Accidents spread uniformly give none in about 98 of
/// 100 patterns. `busyness` is as for rs_scan_streets.
rs_status rs_hotspots_find(const rs_streets *streets, const float *busyness, size_t zone_count,
                           rs_hotspots *hotspots, rs_context *context);

/// Raises `risks` (per cell) wherever a hotspot's sum is below the rs_risk_floor of its count.
rs_status rs_hotspots_lift(const rs_hotspots *hotspots, const rs_cells *cells, double *risks,
                           rs_context *context);

/// Sets each excess, drops the hotspots that have none and orders the rest by it, largest first.
/// `weights` are as for rs_risk_weigh, or NULL.
rs_status rs_hotspots_rank(rs_hotspots *hotspots, const rs_cells *cells, const double *risks,
                           const double *weights, rs_context *context);

void rs_hotspots_free(rs_hotspots *hotspots);

#endif
