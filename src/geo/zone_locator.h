/// Finds the zone that holds a point. It belongs to one thread.
#ifndef RS_GEO_ZONE_LOCATOR_H
#define RS_GEO_ZONE_LOCATOR_H

#include "geo/geos.h"
#include "geo/zones.h"

typedef struct rs_zone_locator {
    rs_pool pool;
    rs_geos geos;
    const rs_zones *zones;
    uint32_t outside; ///< One past the last zone.
    struct rs_zone_shape *shapes;
    GEOSSTRtree *tree;
} rs_zone_locator;

/// Free the locator whether or not this succeeds.
rs_status rs_zone_locator_build(const rs_zones *zones, rs_zone_locator *locator,
                                rs_context *context);
void rs_zone_locator_free(rs_zone_locator *locator);

/// The zone at `point`, or `outside`. Check `geos` after the last call.
uint32_t rs_zone_locator_find(rs_zone_locator *locator, rs_xy point);

/// Of two zones that both claim a place, the one that gets it.
uint32_t rs_zone_locator_prefer(const rs_zone_locator *locator, uint32_t a, uint32_t b);

/// Adds every ring of every zone to `borders`, with the zone as its row.
rs_status rs_zone_locator_borders(rs_zone_locator *locator, rs_lines *borders, rs_context *context);

#endif
