#include "input/crs/working_crs.h"

#include <cpl_conv.h>
#include <stdio.h>

static const double radians = M_PI / 180;
static const double tolerated_error = 0.005, refused_error = 0.006;

typedef struct {
    double median, largest;
} scale_errors;

static scale_errors summarise(double *errors, size_t count) {
    if (count == 0)
        return (scale_errors){INFINITY, INFINITY};
    return (scale_errors){rs_quantile(errors, count, 0.5), rs_quantile(errors, count, 1)};
}

/// The ground metres east and north between two close places, given in radians.
static rs_xy ground_step(rs_xy from, rs_xy to, double major, double minor) {
    double eccentricity2 = 1 - minor * minor / (major * major), sine = sin(from.y);
    double w2 = 1 - eccentricity2 * sine * sine, normal = major / sqrt(w2);
    return (rs_xy){remainder(to.x - from.x, 2 * M_PI) * normal * cos(from.y),
                   (to.y - from.y) * normal * (1 - eccentricity2) / w2};
}

/// The worst direction's error, from the ground that a unit step along each axis covers.
static double step_error(rs_xy a, rs_xy b) {
    double one = hypot(a.x + b.y, a.y - b.x) / 2, other = hypot(a.x - b.y, a.y + b.x) / 2;
    return rs_max(fabs(1 / (one + other) - 1), fabs(1 / fabs(one - other) - 1));
}

static rs_status measure(rs_frame *frame, OGRSpatialReferenceH projected, const rs_sample *data,
                         scale_errors *result, rs_context *context) {
    rs_sample moved = *data;
    RS_TRY(rs_frame_transform(frame, frame->native, projected, moved.points, moved.count, context));
    rs_xy probes[3 * RS_SAMPLE_SIZE];
    for (size_t i = 0; i < 3 * moved.count; i++)
        probes[i] =
            (rs_xy){moved.points[i / 3].x + (i % 3 == 1), moved.points[i / 3].y + (i % 3 == 2)};
    RS_SCOPED(rs_reference_free) OGRSpatialReferenceH globe = OSRCloneGeogCS(projected);
    if (!globe)
        return rs_fail_memory(context);
    OSRSetAxisMappingStrategy(globe, OAMS_TRADITIONAL_GIS_ORDER);
    RS_TRY(rs_frame_transform(frame, projected, globe, probes, 3 * moved.count, context));
    double unit = OSRGetAngularUnits(globe, NULL), errors[RS_SAMPLE_SIZE];
    double major = OSRGetSemiMajor(globe, NULL), minor = OSRGetSemiMinor(globe, NULL);
    for (size_t i = 0; i < 3 * moved.count; i++)
        probes[i] = (rs_xy){probes[i].x * unit, probes[i].y * unit};
    size_t count = 0;
    for (const rs_xy *at = probes; at < probes + 3 * moved.count; at += 3) {
        errors[count] = step_error(ground_step(at[0], at[1], major, minor),
                                   ground_step(at[0], at[2], major, minor));
        count += isfinite(errors[count]) != 0;
    }
    *result = summarise(errors, 2 * count > moved.count ? count : 0);
    return RS_OK;
}

/// The middle of the places, which may straddle the 180th meridian.
static rs_xy centre_of(const rs_sample *places) {
    rs_sample unwrapped = *places;
    rs_xy median = rs_sample_box(places, 0.5).low;
    for (size_t i = 0; i < places->count; i++)
        unwrapped.points[i].x = median.x + remainder(places->points[i].x - median.x, 360);
    rs_box box = rs_sample_box(&unwrapped, 0);
    rs_xy centre = rs_xy_between(box.low, box.high, 0.5);
    return (rs_xy){remainder(centre.x, 360), centre.y};
}

typedef struct {
    char definition[160], name[64];
    scale_errors errors;
} proposal;

static proposal propose_utm(const rs_sample *places, rs_xy centre) {
    int zone = (int)((centre.x + 180) / 6) % 60 + 1;
    double errors[RS_SAMPLE_SIZE];
    for (size_t i = 0; i < places->count; i++) {
        rs_xy place = places->points[i];
        double across = cos(place.y * radians) * sin((place.x - (zone * 6 - 183)) * radians);
        errors[i] = fabs(0.9996 / sqrt(1 - across * across) - 1);
    }
    proposal utm = {.errors = summarise(errors, places->count)};
    (void)snprintf(utm.definition, sizeof utm.definition, "EPSG:%d",
                   (centre.y < 0 ? 32700 : 32600) + zone);
    return utm;
}

/// Conformal, and scaled so that the centre is as much too small as the edge is too large.
static proposal propose_stereographic(const rs_sample *places, rs_xy centre) {
    centre = (rs_xy){round(centre.x), round(centre.y)};
    double scales[RS_SAMPLE_SIZE];
    for (size_t i = 0; i < places->count; i++) {
        rs_xy place = places->points[i];
        scales[i] = 2 / (1 + sin(centre.y * radians) * sin(place.y * radians) +
                         cos(centre.y * radians) * cos(place.y * radians) *
                             cos((place.x - centre.x) * radians));
    }
    double factor = round(2e4 / (1 + rs_quantile(scales, places->count, 1))) / 1e4;
    for (size_t i = 0; i < places->count; i++)
        scales[i] = fabs(factor * scales[i] - 1);
    proposal own = {.errors = summarise(scales, places->count)};
    (void)snprintf(own.definition, sizeof own.definition,
                   "+proj=sterea +lon_0=%.0f +lat_0=%.0f +k=%.4f +datum=WGS84 +units=m", centre.x,
                   centre.y, factor);
    (void)snprintf(own.name, sizeof own.name, "WGS 84 / Stereographic at %.0f%c %.0f%c",
                   fabs(centre.y), centre.y < 0 ? 'S' : 'N', fabs(centre.x),
                   centre.x < 0 ? 'W' : 'E');
    return own;
}

static rs_status propose(rs_frame *frame, const rs_sample *data, proposal *best,
                         rs_context *context) {
    rs_sample moved = *data, places = {0};
    RS_TRY(rs_frame_transform(frame, frame->native, rs_frame_degrees(frame), moved.points,
                              moved.count, context));
    rs_sample_add(&places, moved.points, moved.count);
    if (!frame->degrees)
        return rs_fail(context, RS_ERROR_IO, "PROJ's database cannot be read. Install proj-data.");
    if (places.count == 0)
        return rs_fail(context, RS_ERROR_DATA,
                       "coordinates that span %s lie nowhere on Earth in %s.\n"
                       "  Give their CRS with --roads-crs or --accidents-crs.",
                       rs_box_label(rs_sample_box(data, 0)).text,
                       rs_reference_label(frame->native).text);
    rs_xy centre = centre_of(&places);
    *best = propose_utm(&places, centre);
    if (best->errors.largest > tolerated_error)
        *best = propose_stereographic(&places, centre);
    return RS_OK;
}

static bool in_metres(OGRSpatialReferenceH reference) {
    return OSRIsProjected(reference) && OSRGetLinearUnits(reference, NULL) == 1;
}

static bool drop_height(OGRSpatialReferenceH reference) {
    return OSRGetAxesCount(reference) == 2 || OSRDemoteTo2D(reference, NULL) == OGRERR_NONE;
}

rs_status rs_frame_take_given(rs_frame *frame, const char *text, rs_context *context) {
    if (!text)
        return RS_OK;
    frame->given = true;
    frame->working = rs_reference_parse(text);
    if (!frame->working || !drop_height(frame->working))
        return rs_fail(context, RS_ERROR_USAGE,
                       "--crs: \"%s\" is not a known CRS. Give a code such as EPSG:32618.", text);
    if (in_metres(frame->working))
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE,
                   "--crs: %s is not in metres. Give a projected CRS that is, or leave it out.",
                   rs_reference_label(frame->working).text);
}

static rs_status check_given(rs_frame *frame, const rs_sample *data, rs_context *context) {
    scale_errors errors;
    RS_TRY(measure(frame, frame->working, data, &errors, context));
    frame->scale_error = errors.largest;
    if (errors.median <= refused_error)
        return RS_OK;
    proposal better;
    RS_TRY(propose(frame, data, &better, context));
    if (errors.median <= 2 * better.errors.median) // No map of so wide an area is much better.
        return RS_OK;
    return rs_fail(context, RS_ERROR_USAGE,
                   "--crs: %s is not in true metres at the data: lengths would be off by %.1f%%.\n"
                   "  Leave it out, or give \"%s\".",
                   rs_reference_label(frame->working).text, 100 * rs_min(errors.median, 10),
                   better.definition);
}

static rs_status choose_own(rs_frame *frame, const rs_sample *data, rs_context *context) {
    scale_errors errors = {INFINITY, INFINITY};
    proposal better = {.errors = errors};
    if (in_metres(frame->native))
        RS_TRY(measure(frame, frame->native, data, &errors, context));
    if (errors.largest > tolerated_error)
        RS_TRY(propose(frame, data, &better, context));
    bool keep = errors.largest <= better.errors.largest;
    frame->scale_error = keep ? errors.largest : better.errors.largest;
    frame->working = keep ? OSRClone(frame->native) : rs_reference_parse(better.definition);
    if (!frame->working || !drop_height(frame->working) ||
        (!keep && *better.name && OSRSetProjCS(frame->working, better.name) != OGRERR_NONE))
        return rs_fail_memory(context);
    return RS_OK;
}

rs_status rs_frame_choose(rs_frame *frame, const rs_sample *data, rs_context *context) {
    RS_TRY(frame->given ? check_given(frame, data, context) : choose_own(frame, data, context));
    if (frame->scale_error <= tolerated_error)
        return RS_OK;
    return rs_warn(context, "lengths in %s are off by up to %.1f%% at the edge of the data. %s",
                   rs_reference_label(frame->working).text, 100 * frame->scale_error,
                   frame->given ? "Leave out --crs to have a truer one chosen."
                                : "Run smaller regions and merge them.");
}

rs_status rs_frame_describe(const rs_frame *frame, rs_pool *pool, rs_crs *crs,
                            rs_context *context) {
    static const char *const newer[] = {"FORMAT=WKT2_2018", NULL};
    *crs = (rs_crs){0};
    if (!frame->working)
        return RS_OK;
    char *wkt = NULL;
    OGRErr failure = OSRExportToWkt(frame->working, &wkt);
    if (failure != OGRERR_NONE) {
        CPLFree(wkt);
        failure = OSRExportToWktEx(frame->working, &wkt, newer);
    }
    crs->wkt = failure == OGRERR_NONE ? rs_text_copy(pool, wkt) : NULL;
    CPLFree(wkt);
    const char *name = OSRGetName(frame->working);
    crs->name = rs_text_copy(pool, name ? name : "unnamed");
    const char *authority = OSRGetAuthorityName(frame->working, NULL);
    const char *code = OSRGetAuthorityCode(frame->working, NULL);
    if (authority && code && (crs->code = (int)strtol(code, NULL, 10)) > 0)
        crs->authority = rs_text_copy(pool, authority);
    return !crs->wkt || pool->failed ? rs_fail_memory(context) : RS_OK;
}
