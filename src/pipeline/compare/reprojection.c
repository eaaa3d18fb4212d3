#include "pipeline/compare/reprojection.h"

#include <cpl_conv.h>
#include <cpl_error.h>
#include <ogr_srs_api.h>

#include "base/text.h"

enum {
    POINTS_AT_ONCE = 256
};

static OGRSpatialReferenceH reference_of(const rs_crs *crs) {
    OGRSpatialReferenceH reference = OSRNewSpatialReference(crs->wkt);
    if (reference)
        OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    return reference;
}

bool rs_reprojection_start(rs_reprojection *reprojection, const rs_crs *from, const rs_crs *to) {
    *reprojection = (rs_reprojection){0};
    if (!from->wkt || !to->wkt)
        return from->wkt == to->wkt;
    if (strcmp(from->wkt, to->wkt) == 0)
        return true;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRSpatialReferenceH source = reference_of(from), target = reference_of(to);
    if (source && target)
        reprojection->transformation = OCTNewCoordinateTransformation(source, target);
    OSRDestroySpatialReference(source);
    OSRDestroySpatialReference(target);
    CPLPopErrorHandler();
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
    CPLPushErrorHandler(CPLQuietErrorHandler);
    for (size_t at = 0; all && at < count; at += POINTS_AT_ONCE)
        all = move_points(reprojection->transformation, points + at,
                          count - at < POINTS_AT_ONCE ? (int)(count - at) : POINTS_AT_ONCE);
    CPLPopErrorHandler();
    return all;
}

bool rs_reprojection_keeps_scale(const rs_reprojection *reprojection, rs_box extent,
                                 double tolerance) {
    const rs_xy corners[] = {
        extent.low, extent.high, {extent.low.x, extent.high.y}, {extent.high.x, extent.low.y}};
    for (size_t i = 0; i < RS_COUNT(corners) && extent.low.x <= extent.high.x; i++) {
        rs_xy at = corners[i], probe[] = {at, {at.x + 1, at.y}, {at.x, at.y + 1}};
        if (!rs_reprojection_apply(reprojection, probe, RS_COUNT(probe)) ||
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
    char *wkt = NULL;
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
    bool known = reference && OSRSetFromUserInput(reference, text) == OGRERR_NONE &&
                 OSRExportToWkt(reference, &wkt) == OGRERR_NONE;
    if (known) {
        const char *name = OSRGetName(reference), *authority = OSRGetAuthorityName(reference, NULL);
        const char *code = OSRGetAuthorityCode(reference, NULL);
        *crs = (rs_crs){.wkt = rs_text_copy(pool, wkt),
                        .name = rs_text_copy(pool, name ? name : text),
                        .code = code ? (int)strtol(code, NULL, 10) : 0};
        crs->authority = authority && crs->code > 0 ? rs_text_copy(pool, authority) : NULL;
    }
    CPLFree(wkt);
    OSRDestroySpatialReference(reference);
    CPLPopErrorHandler();
    if (!known)
        return rs_fail(context, RS_ERROR_USAGE, "%s is not a known CRS.\n  Give one as EPSG:4326.",
                       text);
    return pool->failed ? rs_fail_memory(context) : RS_OK;
}
