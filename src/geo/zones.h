/// Districts as plain data.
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

/// Gives a zone a rectangle just around `box` as its polygon. False when out of memory.
bool rs_zone_outline_box(rs_zones *zones, size_t index, rs_box box);

#endif
