// The street map on a hotspot's sheet.
#include "output/report/parts.h"

#define ROAD_METRES 5.0

static const rs_viewport_plan plan = {
    .width = 500, .least_height = 380, .most_height = 380, .margin = 55, .least_metres = 260};

static rs_status add_outline(const rs_view *view, rs_viewport *frame, rs_record *site) {
    RS_SHAPES(rows);
    rs_buffer path = {0};
    rs_status status = rs_view_prepare(view, "site_outline", site, &rows.statement);
    if (rs_shapes_next(&rows, &status, view->context)) {
        *frame = rs_viewport_fit(rows.decoder.shape.box, &plan, site);
        rs_viewport_trace(frame, &rows.decoder.shape, &path);
    }
    rs_record_take_text(site, "outline", &path);
    return status;
}

static rs_status add_roads(const rs_view *view, const rs_viewport *frame, rs_record *site) {
    RS_SHAPES(rows);
    rs_buffer path = {0};
    rs_status status = rs_view_prepare(view, "site_roads", site, &rows.statement);
    while (rs_shapes_next(&rows, &status, view->context))
        rs_viewport_trace(frame, &rows.decoder.shape, &path);
    rs_record_take_text(site, "road_path", &path);
    double width = round(rs_clamp(ROAD_METRES / frame->metres_per_unit, 3, 10));
    rs_record_set(site, "road_width", rs_real(width));
    rs_record_set(site, "casing_width", rs_real(width + 2));
    return status;
}

rs_status rs_report_add_site_map(const rs_view *view, rs_record *site) {
    rs_viewport frame = {0};
    RS_TRY(add_outline(view, &frame, site));
    if (!rs_record_has(site, "outline"))
        return RS_OK;
    RS_TRY(rs_view_values(view, "north", site));
    RS_TRY(add_roads(view, &frame, site));
    rs_layout layout;
    rs_layout_start(&layout, &frame);
    if (rs_record_has(site, "shows_accidents"))
        RS_TRY(rs_report_add_marks(view, &frame, &layout, site));
    return rs_report_add_street_names(view, &frame, &layout, site);
}
