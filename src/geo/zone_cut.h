/// Cuts the roads by the zones.
#ifndef RS_GEO_ZONE_CUT_H
#define RS_GEO_ZONE_CUT_H

#include "geo/zone_locator.h"
#include "network/graph.h"

/// Replaces `graph` with one whose edges each lie in one zone, or in the locator's `outside`. Where
/// polygons overlap or a road runs along a border, the zone with the smaller area takes it.
rs_status rs_zones_cut(rs_zone_locator *locator, rs_graph *graph, rs_context *context);

#endif
