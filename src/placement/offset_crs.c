// Tries each CRS of the EPSG registry whose area of use holds the accidents.
#include "placement/offset.h"

#include <stdio.h>

#include "input/crs/registry.h"

static const double least_tolerance = 3;   // Metres: the accuracy of a datum's transformation.
static const double share_tolerance = 0.1; // Of the shift, which varies across a region.

rs_status rs_explain_offset(const rs_offset *offset, const rs_crs *working, rs_explanation *found,
                            rs_context *context) {
    if (!working->wkt)
        return RS_OK;
    RS_GDAL_SCOPE(scope); // A CRS that fails is just no explanation.
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH metres = rs_reference_parse(working->wkt);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH wgs84 = rs_reference_parse("EPSG:4326");
    RS_SCOPED(rs_registry_free)
    rs_registry systems = rs_registry_at(rs_point_moved(offset->placed, metres, wgs84),
                                         rs_could_be_degrees(offset->stated));
    rs_xy target = {offset->placed.x + offset->shift.x, offset->placed.y + offset->shift.y};
    double least =
        rs_max(least_tolerance, share_tolerance * hypot(offset->shift.x, offset->shift.y));
    while (rs_progress(context, 1) && rs_registry_next(&systems)) {
        double miss =
            rs_xy_distance(rs_point_moved(offset->stated, systems.reference, metres), target);
        if (!(miss < least))
            continue;
        least = miss - 0.01; // Of equals the first wins, whatever the last digits.
        found->code = rs_reference_label(systems.reference);
        (void)snprintf(found->name.text, sizeof found->name.text, "%s",
                       OSRGetName(systems.reference));
    }
    return rs_check_cancelled(context);
}
