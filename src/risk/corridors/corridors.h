/// Corridors: continuous runs of one street that hold much of the risk.
#ifndef RS_RISK_CORRIDORS_CORRIDORS_H
#define RS_RISK_CORRIDORS_CORRIDORS_H

#include "risk/corridors/chains.h"

typedef struct {
    double length;         ///< Along the street.
    double road_length;    ///< On all its carriageways.
    double score;          ///< What it is ranked by.
    const char *street;    ///< The name of most of it, or NULL.
    const char *from, *to; ///< The cross streets nearest to its ends, or NULL.
    uint32_t middle;       ///< A cell.
} rs_corridor;

/// In order of rank. The arrays per cell hold a corridor or RS_NONE.
typedef struct {
    rs_pool pool;
    rs_corridor *items;
    size_t count;
    double road_length;
    uint32_t *of_cell;
    /// As `of_cell`, and also the side arms of its junctions: an accident there is the corridor's.
    uint32_t *credited;
} rs_corridors;

typedef struct {
    double budget; ///< Metres of road.
    /// Per accident, for the sliding window. Without them, the predicted accidents are followed.
    const rs_xy *points;
    const double *weights;
} rs_corridor_request;

/// Free `corridors` after a failure too.
rs_status rs_corridors_find(const rs_corridor_ground *ground, const rs_chains *chains,
                            rs_corridor_request request, rs_corridors *corridors,
                            rs_context *context);
void rs_corridors_free(rs_corridors *corridors);

#endif
