/// Finds the nearest place on the network.
#ifndef RS_GEO_SNAP_H
#define RS_GEO_SNAP_H

#include "network/graph.h"

/// For each point, the nearest location within `reach` and how far it is. A point that is farther,
/// or not finite, gets the edge RS_NONE and a NaN distance. Ties go to the lowest edge and offset.
rs_status rs_snap(const rs_graph *graph, const rs_xy *points, size_t count, double reach,
                  rs_location *locations, double *distances, rs_context *context);

#endif
