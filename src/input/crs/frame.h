/// The working CRS, and the way into it from any other.
#ifndef RS_INPUT_CRS_FRAME_H
#define RS_INPUT_CRS_FRAME_H

#include "base/text.h"
#include "input/gdal_scope.h"
#include "network/lines.h"

/// A zeroed frame has no CRS, and leaves coordinates as they are. Use it in a GDAL scope.
typedef struct {
    rs_pool pool;
    OGRSpatialReferenceH working;
    OGRSpatialReferenceH native; ///< Of the roads, or without them of the accidents. Not owned.
    OGRSpatialReferenceH degrees;
    bool given;         ///< By --crs.
    double scale_error; ///< The largest share by which lengths are off at the data.

    struct rs_route *routes;
    size_t route_count, route_capacity;

    const rs_lines *roads; ///< NULL without roads.
    rs_box box;            ///< Of the roads, or without them of the accidents.
    double reach;          ///< A point this near a road is on it.
} rs_frame;

/// Longitude and latitude in WGS 84. It stays the frame's.
OGRSpatialReferenceH rs_frame_degrees(rs_frame *frame);

/// Moves points between systems, on all threads. One that cannot be moved becomes NaN. A NULL
/// system leaves them as they are.
rs_status rs_frame_transform(rs_frame *frame, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                             rs_xy *points, size_t count, rs_context *context);

void rs_frame_free(rs_frame *frame);

static inline bool rs_could_be_degrees(rs_xy point) {
    return point.x >= -180 && point.x <= 360 && fabs(point.y) <= 90;
}

static inline bool rs_xy_finite(rs_xy point) {
    return isfinite(point.x) && isfinite(point.y);
}

static inline bool rs_box_holds(rs_box box, rs_xy point) {
    return point.x >= box.low.x && point.x <= box.high.x && point.y >= box.low.y &&
           point.y <= box.high.y;
}

static inline bool rs_boxes_meet(rs_box a, rs_box b) {
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/// Text for messages.
typedef struct {
    char text[160];
} rs_phrase;

/// Its code, as EPSG:4326, or else its name. "no CRS" for NULL.
rs_phrase rs_reference_label(OGRSpatialReferenceH reference);

/// As "414000..445000, 424000..449000".
rs_phrase rs_box_label(rs_box box);

#endif
