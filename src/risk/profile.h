/// Turns the risk of places into pieces of road, fine where it varies and long where it does not.
#ifndef RS_RISK_PROFILE_H
#define RS_RISK_PROFILE_H

#include "network/piece_plan.h"
#include "risk/cells.h"

/// Per cell.
typedef struct {
    const double *risks;
    const uint32_t *hotspots;
    const uint32_t *corridors; ///< May be NULL.
} rs_cell_values;

/// Per piece.
typedef struct {
    double *risks;   ///< Accidents per km.
    uint32_t *cells; ///< One of those that it lies on; all have its hotspot and corridor.
} rs_risk_profile;

/// The total risk of every edge, hotspot and corridor is kept, and a place with accidents is joined
/// to no other. The profile's arrays come from `pool`.
rs_status rs_risk_profile_cut(const rs_cells *cells, const rs_cell_values *values,
                              const rs_piece_limits *limits, rs_pieces *pieces,
                              rs_risk_profile *profile, rs_pool *pool, rs_context *context);

#endif
