// Places labels on the large maps: the most important first, each in the first free spot.
#include "output/blob.h"
#include "output/report/parts.h"

// In map units, to suit report.css.
#define BADGE_RADIUS 14.0
#define SPOT_RADIUS 7.0
#define LETTER_WIDTH 8.5
#define LETTER_HEIGHT 18.0

enum {
    MOST_LABELS = 64,
    DIRECTIONS = 8,
    RINGS = 5
};

typedef struct {
    const rs_viewport *frame;
    rs_box taken[MOST_LABELS];
    size_t count;
} layout;

static rs_box box_around(rs_xy centre, double half_width, double half_height) {
    return (rs_box){{centre.x - half_width, centre.y - half_height},
                    {centre.x + half_width, centre.y + half_height}};
}

static void take(layout *map, rs_box box) {
    if (map->count < MOST_LABELS)
        map->taken[map->count++] = box;
}

static bool is_free(const layout *map, rs_box box) {
    for (const rs_box *other = map->taken; other < map->taken + map->count; other++)
        if (box.low.x < other->high.x && other->low.x < box.high.x && box.low.y < other->high.y &&
            other->low.y < box.high.y)
            return false;
    return map->count < MOST_LABELS && box.low.x >= 0 && box.low.y >= 0 &&
           box.high.x <= map->frame->size.x && box.high.y <= map->frame->size.y;
}

/// The vertex nearest the middle of the shape's box, which for a bent road lies off the road.
static rs_xy middle_of(const rs_shape *shape) {
    rs_xy centre = rs_xy_between(shape->box.low, shape->box.high, 0.5), best = shape->points[0];
    for (size_t i = 1; i < shape->point_count; i++)
        if (rs_xy_distance2(shape->points[i], centre) < rs_xy_distance2(best, centre))
            best = shape->points[i];
    return best;
}

static rs_status add_spots(const rs_view *view, layout *map, rs_record *city) {
    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    RS_STATEMENT(rows);
    rs_status status = rs_view_prepare(view, "spot_shapes", city, &rows);
    while (rs_sql_next(rows, &status, view->context)) {
        RS_TRY(rs_decode_column(&decoder, rows, 0, view->context));
        if (decoder.shape.point_count == 0)
            continue;
        rs_xy at = rs_viewport_place(map->frame, middle_of(&decoder.shape));
        bool is_site = sqlite3_column_int(rows, 2);
        rs_record *spot = rs_record_append(city, is_site ? "badges" : "spots");
        rs_record_set(spot, "rank", rs_integer(sqlite3_column_int64(rows, 1)));
        rs_record_set_place(spot, at);
        if (is_site)
            take(map, box_around(at, SPOT_RADIUS, SPOT_RADIUS));
    }
    return status;
}

static void place_badge(layout *map, rs_record *badge) {
    rs_xy spot = {rs_record_number(badge, "x"), rs_record_number(badge, "y")}, at = spot;
    for (int attempt = 0; attempt < RINGS * DIRECTIONS; attempt++) {
        int ring = attempt / DIRECTIONS;
        double angle = (attempt - 1) * 2 * M_PI / DIRECTIONS;
        double distance = (2.3 + 2 * ring) * BADGE_RADIUS;
        at = (rs_xy){spot.x + distance * cos(angle), spot.y + distance * sin(angle)};
        if (is_free(map, box_around(at, BADGE_RADIUS, BADGE_RADIUS)))
            break;
    }
    take(map, box_around(at, BADGE_RADIUS, BADGE_RADIUS));
    rs_record_set(badge, "dx", rs_real(round(at.x - spot.x)));
    rs_record_set(badge, "dy", rs_real(round(at.y - spot.y)));
}

/// A name that finds no room is left out.
static void place_name(layout *map, rs_record *place) {
    static const double shifts[] = {0, 1, -1, 2, -2, 3, -3};
    rs_xy centre = rs_viewport_place(map->frame, (rs_xy){rs_record_number(place, "easting"),
                                                         rs_record_number(place, "northing")});
    double half_width = rs_record_number(place, "letters") * LETTER_WIDTH / 2;
    centre.x = rs_clamp(centre.x, half_width + 1, map->frame->size.x - half_width - 1);
    for (size_t i = 0; i < RS_COUNT(shifts); i++) {
        rs_xy at = {centre.x, centre.y + shifts[i] * LETTER_HEIGHT};
        rs_box box = box_around(at, half_width, LETTER_HEIGHT / 2);
        if (is_free(map, box)) {
            take(map, box);
            rs_record_set_place(place, at);
            return;
        }
    }
}

rs_status rs_report_add_labels(const rs_view *view, const rs_viewport *frame, rs_record *city) {
    layout map = {.frame = frame};
    if (rs_record_has(city, "has_hotspots"))
        RS_TRY(add_spots(view, &map, city));
    for (rs_record *badge = rs_record_first(city, "badges"); badge; badge = badge->next)
        place_badge(&map, badge);
    RS_TRY(rs_view_list(view, "names", city));
    for (rs_record *place = rs_record_first(city, "names"); place; place = place->next)
        place_name(&map, place);
    return RS_OK;
}
