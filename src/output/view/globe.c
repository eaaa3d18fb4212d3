#include "output/view/globe.h"

/// The vertex nearest the middle of the shape's box, which for a bent road lies off the road.
static rs_xy middle_of(sqlite3_context *call, sqlite3_value *geometry) {
    rs_decoder *decoder = &((rs_globe *)sqlite3_user_data(call))->decoder;
    const void *blob = sqlite3_value_blob(geometry);
    const rs_shape *shape = &decoder->shape;
    if (!blob || !rs_decode(decoder, blob, (size_t)sqlite3_value_bytes(geometry)) ||
        shape->point_count == 0)
        return (rs_xy){NAN, NAN};
    rs_xy centre = rs_xy_between(shape->box.low, shape->box.high, 0.5), best = shape->points[0];
    for (size_t i = 1; i < shape->point_count; i++)
        if (rs_xy_distance2(shape->points[i], centre) < rs_xy_distance2(best, centre))
            best = shape->points[i];
    return best;
}

static rs_xy degrees_of(sqlite3_context *call, sqlite3_value **arguments) {
    const rs_globe *globe = sqlite3_user_data(call);
    rs_xy point = {sqlite3_value_double(arguments[0]), sqlite3_value_double(arguments[1])};
    bool placed = globe->known && sqlite3_value_type(arguments[0]) != SQLITE_NULL &&
                  rs_reprojection_apply(&globe->to_degrees, &point, 1);
    return placed ? point : (rs_xy){NAN, NAN};
}

/// Of a geometry or of two coordinates. SQLite takes NaN for NULL.
static void give_part(sqlite3_context *call, int count, sqlite3_value **arguments, bool second) {
    rs_xy point = count == 1 ? middle_of(call, arguments[0]) : degrees_of(call, arguments);
    if (((const rs_globe *)sqlite3_user_data(call))->decoder.pool.failed)
        sqlite3_result_error_nomem(call);
    else
        sqlite3_result_double(call, second ? point.y : point.x);
}

static void give_x(sqlite3_context *call, int count, sqlite3_value **arguments) {
    give_part(call, count, arguments, false);
}

static void give_y(sqlite3_context *call, int count, sqlite3_value **arguments) {
    give_part(call, count, arguments, true);
}

rs_status rs_globe_start(rs_globe *globe, const rs_view *view) {
    static const char *const names[] = {"middle_x", "middle_y", "longitude", "latitude"};
    RS_SCRATCH(scratch);
    rs_crs degrees;
    RS_TRY(rs_crs_from_text("EPSG:4326", &degrees, &scratch, view->context));
    globe->known = rs_reprojection_start(&globe->to_degrees, &view->catalog.crs, &degrees);
    globe->in_degrees = rs_record_has(view->root, "degrees");
    rs_record_set(view->root, "on_earth", rs_integer(globe->known));
    for (int i = 0; i < (int)RS_COUNT(names); i++) {
        int result = sqlite3_create_function(view->database, names[i], 1 + i / 2, SQLITE_UTF8,
                                             globe, i % 2 ? give_y : give_x, NULL, NULL);
        RS_TRY(rs_sql_check(view->database, result, view->context));
    }
    return RS_OK;
}

void rs_globe_free(rs_globe *globe) {
    rs_reprojection_free(&globe->to_degrees);
    rs_decoder_free(&globe->decoder);
}
