/// Lays a zone's area out along a line, for the test of uniformity without roads.
#ifndef RS_GEO_UNROLL_H
#define RS_GEO_UNROLL_H

#include "geo/zone_locator.h"
#include "network/events.h"

typedef struct {
    const rs_zones *zones;
    rs_zone_locator *locator; ///< NULL without polygons.
    const rs_events *used;
} rs_plane;

/// Gives each accident the share of its zone's area that comes before it on a Hilbert curve.
rs_status rs_unroll_plane(const rs_plane *plane, double *positions, rs_context *context);

#endif
