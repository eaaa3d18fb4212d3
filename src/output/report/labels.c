// Places labels on the large maps: the most important first, each in the nearest free spot.
#include "output/report/parts.h"

// In map units, to suit results.css.
#define BADGE_RADIUS 14.5
#define SPOT_RADIUS 5.0
#define FONT_SIZE 12.0

static rs_xy place_of(const rs_viewport *frame, const rs_record *item) {
    return rs_viewport_place(
        frame, (rs_xy){rs_record_number(item, "easting"), rs_record_number(item, "northing")});
}

static void place_badge(rs_layout *layout, rs_xy spot, rs_record *badge) {
    rs_disc disc = {spot, BADGE_RADIUS};
    if (!rs_layout_take_near(layout, &disc, BADGE_RADIUS + 2 * SPOT_RADIUS))
        return;
    rs_record_set(badge, "has_room", rs_integer(true));
    rs_record_set(badge, "dx", rs_real(round(disc.centre.x - spot.x)));
    rs_record_set(badge, "dy", rs_real(round(disc.centre.y - spot.y)));
}

/// A name that finds no room is left out.
static void place_name(rs_layout *layout, rs_xy centre, rs_record *place) {
    static const double shifts[] = {0, 1, -1, 2, -2};
    for (size_t i = 0; i < RS_COUNT(shifts); i++) {
        rs_xy at = {centre.x, centre.y + shifts[i] * FONT_SIZE};
        rs_band band = rs_text_band(rs_record_text(place, "place"), FONT_SIZE, at, 0);
        if (rs_layout_is_free(layout, band)) {
            rs_layout_take(layout, band);
            rs_record_set_place(place, at);
            return;
        }
    }
}

rs_status rs_report_add_labels(const rs_view *view, const rs_viewport *frame, rs_record *city) {
    rs_layout layout, names;
    rs_layout_start(&layout, frame);
    RS_TRY(rs_view_list(view, "spots", city));
    for (rs_record *spot = rs_record_first(city, "spots"); spot; spot = spot->next) {
        rs_xy at = place_of(frame, spot);
        rs_record_set_place(spot, at);
        if (rs_record_has(spot, "is_first"))
            rs_layout_take(&layout, (rs_band){at, at, SPOT_RADIUS});
    }
    for (rs_record *spot = rs_record_first(city, "spots"); spot; spot = spot->next)
        if (rs_record_has(spot, "is_first"))
            place_badge(&layout, place_of(frame, spot), spot);
    // The names go on the maps that have no badges.
    rs_layout_start(&names, frame);
    RS_TRY(rs_view_list(view, "names", city));
    for (rs_record *place = rs_record_first(city, "names"); place; place = place->next)
        place_name(&names, place_of(frame, place), place);
    return RS_OK;
}
