#include "input/crs/frame.h"

#include <stdio.h>

#include "input/input_limits.h"

enum {
    BATCH = 1024,
    POINTS_A_THREAD = 20000 ///< Fewer do not repay a thread's copy of the transformation.
};

struct rs_route {
    OGRSpatialReferenceH from, to;
    OGRCoordinateTransformationH transformation; ///< NULL when the two are the same.
};

OGRSpatialReferenceH rs_frame_degrees(rs_frame *frame) {
    if (!frame->degrees)
        frame->degrees = rs_reference_parse("EPSG:4326");
    return frame->degrees;
}

static bool same(OGRSpatialReferenceH a, OGRSpatialReferenceH b) {
    static const char *const options[] = {"IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES", NULL};
    return a == b || OSRIsSameEx(a, b, options);
}

/// Looking a transformation up costs as much as moving many thousands of points, so each is kept.
static rs_status find_route(rs_frame *frame, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                            OGRCoordinateTransformationH *transformation, rs_context *context) {
    for (size_t i = 0; i < frame->route_count; i++) {
        *transformation = frame->routes[i].transformation;
        if (same(frame->routes[i].from, from) && same(frame->routes[i].to, to))
            return RS_OK;
    }
    if (!RS_RESERVE(&frame->pool, frame->routes, frame->route_capacity, frame->route_count + 1))
        return rs_fail_memory(context);
    bool needed = !same(from, to);
    *transformation = needed ? OCTNewCoordinateTransformation(from, to) : NULL;
    if (needed && !*transformation)
        return rs_fail(context, RS_ERROR_DATA,
                       "there is no transformation from %s to %s. Check each input's CRS.",
                       rs_reference_label(from).text, rs_reference_label(to).text);
    OSRReference(from);
    OSRReference(to);
    frame->routes[frame->route_count++] = (struct rs_route){from, to, *transformation};
    return RS_OK;
}

static bool plausible(rs_xy point) {
    return fabs(point.x) < RS_MAX_COORDINATE && fabs(point.y) < RS_MAX_COORDINATE;
}

static void move_batch(OGRCoordinateTransformationH transformation, bool from_degrees,
                       rs_xy *points, size_t count) {
    double x[BATCH], y[BATCH];
    int moved[BATCH], places[BATCH], valid = 0;
    for (size_t i = 0; i < count; i++) {
        if (from_degrees ? rs_could_be_degrees(points[i]) : plausible(points[i])) {
            x[valid] = points[i].x, y[valid] = points[i].y;
            moved[valid] = !transformation;
            places[valid++] = (int)i;
        }
        points[i] = (rs_xy){NAN, NAN};
    }
    if (transformation && valid > 0)
        (void)OCTTransformEx(transformation, valid, x, y, NULL, moved);
    for (int i = 0; i < valid; i++)
        if (moved[i] && plausible((rs_xy){x[i], y[i]}))
            points[places[i]] = (rs_xy){x[i], y[i]};
}

static void move_points(OGRCoordinateTransformationH shared, bool from_degrees, rs_xy *points,
                        size_t count, int threads, rs_context *context) {
#pragma omp parallel num_threads(threads)
    {
        RS_GDAL_SCOPE(scope); // A point that fails shows in its own flag.
        OGRCoordinateTransformationH own = shared;
        if (threads > 1) {
#pragma omp critical(rs_clone_transformation)
            own = OCTClone(shared);
        }
#pragma omp for schedule(dynamic, 4)
        for (size_t first = 0; first < count; first += BATCH) {
            size_t size = count - first < BATCH ? count - first : BATCH;
            if (!rs_progress(context, (double)first / (double)count))
                continue;
            if (own || !shared) {
                move_batch(own, from_degrees, points + first, size);
            } else {
#pragma omp critical(rs_clone_transformation)
                move_batch(shared, from_degrees, points + first, size);
            }
        }
        if (own && own != shared)
            OCTDestroyCoordinateTransformation(own);
    }
}

rs_status rs_frame_transform(rs_frame *frame, OGRSpatialReferenceH from, OGRSpatialReferenceH to,
                             rs_xy *points, size_t count, rs_context *context) {
    bool from_degrees = from && OSRIsGeographic(from), any = false;
    for (size_t i = 0; i < count && !any; i++)
        any = !from_degrees || rs_could_be_degrees(points[i]);
    OGRCoordinateTransformationH transformation = NULL;
    if (from && to && any)
        RS_TRY(find_route(frame, from, to, &transformation, context));
    double threads =
        transformation ? rs_clamp((double)count / POINTS_A_THREAD, 1, context->threads) : 1;
    move_points(transformation, from_degrees, points, count, (int)threads, context);
    return rs_check_cancelled(context);
}

void rs_frame_free(rs_frame *frame) {
    for (size_t i = 0; i < frame->route_count; i++) {
        if (frame->routes[i].transformation)
            OCTDestroyCoordinateTransformation(frame->routes[i].transformation);
        rs_reference_free(&frame->routes[i].from);
        rs_reference_free(&frame->routes[i].to);
    }
    rs_reference_free(&frame->working);
    rs_reference_free(&frame->degrees);
    rs_pool_free(&frame->pool);
    *frame = (rs_frame){0};
}

rs_phrase rs_reference_label(OGRSpatialReferenceH reference) {
    rs_phrase label = {"no CRS"};
    if (!reference)
        return label;
    const char *authority = OSRGetAuthorityName(reference, NULL);
    const char *code = OSRGetAuthorityCode(reference, NULL), *name = OSRGetName(reference);
    if (authority && code)
        (void)snprintf(label.text, sizeof label.text, "%s:%s", authority, code);
    else
        (void)snprintf(label.text, sizeof label.text, "%s", name ? name : "unnamed");
    rs_utf8_mend(label.text);
    return label;
}

rs_phrase rs_box_label(rs_box box) {
    rs_phrase label = {"nothing"};
    int decimals = rs_max(fabs(box.high.x), fabs(box.high.y)) <= 360 ? 4 : 0;
    if (box.low.x <= box.high.x)
        (void)snprintf(label.text, sizeof label.text, "%.*f..%.*f, %.*f..%.*f", decimals, box.low.x,
                       decimals, box.high.x, decimals, box.low.y, decimals, box.high.y);
    return label;
}
