#include "input/crs/reprojection.h"

#include "input/crs/working_crs.h"
#include "input/gdal_scope.h"

/// On the far side of the globe, a transverse Mercator is true to scale again, but upside down.
static const double least_northing = 0.9;
enum {
    POINTS_AT_ONCE = 256
};

bool rs_reprojection_start(rs_reprojection *reprojection, const rs_crs *from, const rs_crs *to) {
    *reprojection = (rs_reprojection){0};
    if (!from->wkt || !to->wkt)
        return from->wkt == to->wkt;
    if (strcmp(from->wkt, to->wkt) == 0)
        return true;
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH source = rs_reference_of_crs(from);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH target = rs_reference_of_crs(to);
    if (source && target)
        reprojection->transformation = OCTNewCoordinateTransformation(source, target);
    return reprojection->transformation != NULL;
}

static bool move_points(void *transformation, rs_xy *points, int count) {
    double xs[POINTS_AT_ONCE], ys[POINTS_AT_ONCE];
    int moved[POINTS_AT_ONCE];
    for (int i = 0; i < count; i++) {
        xs[i] = points[i].x;
        ys[i] = points[i].y;
    }
    bool all = OCTTransformEx(transformation, count, xs, ys, NULL, moved);
    for (int i = 0; all && i < count; i++) {
        points[i] = (rs_xy){xs[i], ys[i]};
        all = moved[i] && isfinite(xs[i]) && isfinite(ys[i]);
    }
    return all;
}

bool rs_reprojection_apply(const rs_reprojection *reprojection, rs_xy *points, size_t count) {
    if (!reprojection->transformation)
        return true;
    bool all = true;
    RS_GDAL_SCOPE(scope);
    for (size_t at = 0; all && at < count; at += POINTS_AT_ONCE)
        all = move_points(reprojection->transformation, points + at,
                          count - at < POINTS_AT_ONCE ? (int)(count - at) : POINTS_AT_ONCE);
    return all;
}

bool rs_reprojection_keeps_shape(const rs_reprojection *reprojection, rs_box extent,
                                 double tolerance) {
    const rs_xy corners[] = {
        extent.low, extent.high, {extent.low.x, extent.high.y}, {extent.high.x, extent.low.y}};
    for (size_t i = 0; i < RS_COUNT(corners) && extent.low.x <= extent.high.x; i++) {
        rs_xy at = corners[i], probe[] = {at, {at.x + 1, at.y}, {at.x, at.y + 1}};
        if (!rs_reprojection_apply(reprojection, probe, RS_COUNT(probe)) ||
            probe[2].y - probe[0].y < least_northing ||
            fabs(rs_xy_distance(probe[0], probe[1]) - 1) > tolerance ||
            fabs(rs_xy_distance(probe[0], probe[2]) - 1) > tolerance)
            return false;
    }
    return true;
}

void rs_reprojection_free(rs_reprojection *reprojection) {
    if (reprojection->transformation)
        OCTDestroyCoordinateTransformation(reprojection->transformation);
    reprojection->transformation = NULL;
}

rs_status rs_crs_from_text(const char *text, rs_crs *crs, rs_pool *pool, rs_context *context) {
    RS_GDAL_SCOPE(scope);
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH reference = rs_reference_parse(text);
    if (!reference)
        return rs_fail(context, RS_ERROR_USAGE, "%s is not a known CRS.\n  Give one as EPSG:4326.",
                       text);
    return rs_frame_describe(&(rs_frame){.working = reference}, pool, crs, context);
}
