/// Districts, and cutting the roads by them.
#ifndef RS_GEO_ZONES_H
#define RS_GEO_ZONES_H

#include "base/context.h"
#include "network/lines.h"

typedef struct {
    const char *name;
    const unsigned char *wkb; ///< A valid 2-D MultiPolygon in the working CRS; NULL for none.
    size_t wkb_size;
    rs_box box;
} rs_zone;

/// One zone for each name, in order of first appearance.
typedef struct {
    rs_pool pool;
    size_t count;
    rs_zone *items;
} rs_zones;

/// Cuts `lines` at the borders, and gives each part its zone, or `zones->count` outside them all.
/// Where polygons overlap or a road runs along a border, the zone with the smaller area takes it.
rs_status rs_zones_cut(const rs_zones *zones, rs_lines *lines, rs_context *context);

#endif
