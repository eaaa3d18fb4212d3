/// The road whose accidents clearly exceed its zone's background, whatever sites it lies in.
#ifndef RS_RISK_HOT_ROAD_H
#define RS_RISK_HOT_ROAD_H

#include "risk/streets.h"

typedef struct {
    rs_pool pool;
    bool *cells;        ///< Per cell: whether it is hot.
    double *background; ///< Per zone: accidents per metre of the road that is not.
} rs_hot_road;

/// Works from the counts alone. Accidents spread uniformly give no hot road in about 98 of 100
/// patterns. `busyness` is as for rs_scan_streets. Free `hot` after a failure too.
rs_status rs_hot_road_find(const rs_streets *streets, const float *busyness, size_t zone_count,
                           rs_hot_road *hot, rs_context *context);
void rs_hot_road_free(rs_hot_road *hot);

/// The accidents that the background gives `cell`.
static inline double rs_background_of(const rs_hot_road *hot, const rs_cells *cells,
                                      uint32_t cell) {
    return hot->background[rs_cell_zone(cells, cell)] * rs_cell_length(cells, cell);
}

#endif
