// Tries each CRS of the EPSG registry whose area of use holds the accidents.
#include "placement/offset.h"

#include <stdio.h>

static const double least_tolerance = 3;   // Metres: the accuracy of a datum's transformation.
static const double share_tolerance = 0.1; // Of the shift, which varies across a region.

static void list_free(OSRCRSInfo ***list) {
    OSRDestroyCRSInfoList(*list);
}

static void transformation_free(OGRCoordinateTransformationH *transformation) {
    if (*transformation)
        OCTDestroyCoordinateTransformation(*transformation);
}

/// NaN where there is no way between the two.
static rs_xy moved(rs_xy point, OGRSpatialReferenceH from, OGRSpatialReferenceH to) {
    RS_SCOPED(transformation_free)
    OGRCoordinateTransformationH way = from && to ? OCTNewCoordinateTransformation(from, to) : NULL;
    return way && OCTTransform(way, 1, &point.x, &point.y, NULL) ? point : (rs_xy){NAN, NAN};
}

static bool is_candidate(const OSRCRSInfo *crs, rs_xy degrees, bool geographic) {
    // Degrees. The dozens of world-wide systems agree to a metre or two, and each is slow to try.
    const double widest = 300;
    if (crs->bDeprecated || !crs->bBboxValid ||
        crs->eType != (geographic ? OSR_CRS_TYPE_GEOGRAPHIC_2D : OSR_CRS_TYPE_PROJECTED))
        return false;
    double west = crs->dfWestLongitudeDeg, east = crs->dfEastLongitudeDeg;
    bool within = west <= east ? degrees.x >= west && degrees.x <= east
                               : degrees.x >= west || degrees.x <= east;
    return within && degrees.y >= crs->dfSouthLatitudeDeg && degrees.y <= crs->dfNorthLatitudeDeg &&
           (east - west + (west > east ? 360 : 0) <= widest || strcmp(crs->pszCode, "4326") == 0);
}

rs_status rs_explain_offset(const rs_offset *offset, const rs_crs *working, rs_explanation *found,
                            rs_context *context) {
    if (!working->wkt)
        return RS_OK;
    RS_GDAL_SCOPE(scope); // A CRS that fails is just no explanation.
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH metres = rs_reference_parse(working->wkt);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH wgs84 = rs_reference_parse("EPSG:4326");
    RS_SCOPED(list_free) OSRCRSInfo **list = OSRGetCRSInfoListFromDatabase("EPSG", NULL, NULL);
    rs_xy degrees = moved(offset->placed, metres, wgs84);
    rs_xy target = {offset->placed.x + offset->shift.x, offset->placed.y + offset->shift.y};
    double least =
        rs_max(least_tolerance, share_tolerance * hypot(offset->shift.x, offset->shift.y));
    for (OSRCRSInfo **crs = list; crs && *crs && rs_progress(context, 1); crs++) {
        if (!is_candidate(*crs, degrees, rs_could_be_degrees(offset->stated)))
            continue;
        rs_number code;
        (void)snprintf(code.text, sizeof code.text, "EPSG:%s", (*crs)->pszCode);
        RS_SCOPED(rs_reference_free) OGRSpatialReferenceH tried = rs_reference_parse(code.text);
        double miss = rs_xy_distance(moved(offset->stated, tried, metres), target);
        if (!(miss < least))
            continue;
        least = miss - 0.01; // Of equals the first wins, whatever the last digits.
        found->code = code;
        (void)snprintf(found->name.text, sizeof found->name.text, "%s", (*crs)->pszName);
    }
    return rs_check_cancelled(context);
}
