/// The systems of the EPSG registry that are in use at a place. Use it in a GDAL scope.
#ifndef RS_INPUT_CRS_REGISTRY_H
#define RS_INPUT_CRS_REGISTRY_H

#include "input/crs/frame.h"

typedef struct {
    OSRCRSInfo **list, **next;
    rs_xy degrees;
    bool geographic;

    OGRSpatialReferenceH reference; ///< Of the current system. It stays the registry's.
} rs_registry;

/// For the geographic or else the projected systems whose area of use holds a longitude and
/// latitude.
rs_registry rs_registry_at(rs_xy degrees, bool geographic);

/// Moves to the next system. False after the last.
bool rs_registry_next(rs_registry *registry);

void rs_registry_free(rs_registry *registry);

/// A point in another system. NaN where there is no way between the two.
rs_xy rs_point_moved(rs_xy point, OGRSpatialReferenceH from, OGRSpatialReferenceH to);

#endif
