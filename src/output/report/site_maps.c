// The small map of each of the first hotspots: its streets, itself, and the accidents around it.
#include "output/blob.h"
#include "output/report/parts.h"

// In map units, to suit report.css.
#define LARGEST_DOT 13.0
#define LETTER_WIDTH 6.6
#define CLEARANCE 24.0

enum {
    MOST_STREET_NAMES = 3,
    LABEL_PROBES = 8
};

static const rs_viewport_plan plan = {
    .width = 400, .least_height = 260, .most_height = 260, .margin = 30, .least_metres = 320};

/// Where a street's name reads best so far.
typedef struct {
    const char *name;
    rs_xy start, end;
    double angle, merit; ///< No merit until it fits somewhere.
} street;

typedef struct {
    const rs_view *view;
    const rs_grades *risk;
    rs_record *record;
    rs_viewport frame;
    rs_decoder decoder;
    rs_buffer paths[RS_MOST_GRADES];
    street streets[MOST_STREET_NAMES];
} site_map;

static void site_map_free(site_map *map) {
    rs_decoder_free(&map->decoder);
    for (size_t i = 0; i < RS_MOST_GRADES; i++)
        rs_buffer_free(&map->paths[i]);
}

static street *street_named(site_map *map, const char *name) {
    for (street *known = map->streets; known < map->streets + MOST_STREET_NAMES; known++) {
        if (!known->name)
            *known = (street){.name = rs_text_copy(map->record->pool, name)};
        if (known->name && strcmp(known->name, name) == 0)
            return known;
    }
    return NULL;
}

/// Off the frame, on the scale bar, or on an earlier name.
static bool is_blocked(const site_map *map, const street *label, rs_xy at) {
    if (at.x < CLEARANCE / 2 || at.x > plan.width - CLEARANCE / 2 || at.y < CLEARANCE ||
        at.y > plan.most_height - (at.x < plan.width / 3 ? 2 * CLEARANCE : CLEARANCE / 2))
        return true;
    for (const street *other = map->streets; other < label; other++) {
        double share = rs_xy_project(other->start, other->end, at);
        if (rs_xy_distance(rs_xy_between(other->start, other->end, share), at) < CLEARANCE)
            return true;
    }
    return false;
}

/// A name runs along a straight part of its street, as far from the middle of the map as it fits.
static void consider_label(const site_map *map, street *label, rs_xy from, rs_xy to,
                           double letters) {
    double length = rs_xy_distance(from, to);
    if (length == 0)
        return;
    rs_xy at = rs_xy_between(from, to, 0.5);
    double angle = atan((to.y - from.y) / (to.x - from.x)), reach = letters * LETTER_WIDTH / 2;
    rs_xy half = {cos(angle) * reach, sin(angle) * reach};
    street candidate = {.name = label->name,
                        .start = {at.x - half.x, at.y - half.y},
                        .end = {at.x + half.x, at.y + half.y},
                        .angle = angle,
                        .merit = rs_min(length, CLEARANCE) *
                                 hypot(at.x - plan.width / 2, at.y - plan.most_height / 2)};
    if (candidate.merit <= label->merit)
        return;
    for (int i = 0; i <= LABEL_PROBES; i++)
        if (is_blocked(map, label,
                       rs_xy_between(candidate.start, candidate.end, (double)i / LABEL_PROBES)))
            return;
    *label = candidate;
}

static void add_road(site_map *map, sqlite3_stmt *row) {
    const rs_shape *shape = &map->decoder.shape;
    size_t level = rs_grades_level(map->risk, sqlite3_column_double(row, 1));
    rs_viewport_trace(&map->frame, shape, &map->paths[level]);
    const char *name = (const char *)sqlite3_column_text(row, 2);
    street *label = name ? street_named(map, name) : NULL;
    for (size_t i = 1; label && i < shape->point_count; i++)
        consider_label(map, label, rs_viewport_place(&map->frame, shape->points[i - 1]),
                       rs_viewport_place(&map->frame, shape->points[i]),
                       sqlite3_column_double(row, 3));
}

static void add_dot(site_map *map, sqlite3_stmt *row) {
    double count = sqlite3_column_double(row, 1);
    rs_record *dot = rs_record_append(map->record, "dots");
    rs_record_set_place(dot, rs_viewport_place(&map->frame, map->decoder.shape.points[0]));
    rs_record_set(dot, "radius", rs_real(rs_min(3.3 * sqrt(count), LARGEST_DOT)));
    rs_record_set(dot, "stack", count >= 10 ? rs_real(count) : rs_null());
}

static void add_outline(site_map *map, sqlite3_stmt *row) {
    (void)row;
    map->frame = rs_viewport_fit(map->decoder.shape.box, &plan, map->record);
    rs_viewport_trace(&map->frame, &map->decoder.shape, &map->paths[0]);
    rs_record_take_text(map->record, "outline", &map->paths[0]);
}

/// The query's first column is the geometry.
static rs_status add_rows(site_map *map, const char *query,
                          void (*add)(site_map *, sqlite3_stmt *)) {
    rs_context *context = map->view->context;
    RS_STATEMENT(rows);
    rs_status status = rs_view_prepare(map->view, query, map->record, &rows);
    while (rs_sql_next(rows, &status, context)) {
        RS_TRY(rs_decode_column(&map->decoder, rows, 0, context));
        if (map->decoder.shape.point_count > 0)
            add(map, rows);
    }
    return status;
}

static void store_roads(site_map *map) {
    rs_grades_list(map->risk, map->record);
    size_t level = 0;
    for (rs_record *grade = rs_record_first(map->record, "grades"); grade; grade = grade->next)
        rs_record_take_text(grade, "path", &map->paths[level++]);
    for (const street *label = map->streets; label < map->streets + MOST_STREET_NAMES; label++) {
        if (label->merit == 0)
            continue;
        rs_record *item = rs_record_append(map->record, "streets");
        rs_record_set(item, "street", rs_text(label->name));
        rs_record_set(item, "angle", rs_real(round(label->angle * 180 / M_PI)));
        rs_record_set_place(item, rs_xy_between(label->start, label->end, 0.5));
    }
}

static rs_status add_site_map(const rs_view *view, const rs_grades *risk, rs_record *site) {
    RS_SCOPED(site_map_free)
    site_map map = {.view = view, .risk = risk, .record = rs_record_append(site, "map")};
    RS_TRY(add_rows(&map, "site_outline", add_outline));
    RS_TRY(add_rows(&map, "site_roads", add_road));
    RS_TRY(add_rows(&map, "site_accidents", add_dot));
    store_roads(&map);
    return RS_OK;
}

rs_status rs_report_add_site_maps(const rs_view *view, const rs_grades *risk) {
    for (rs_record *site = rs_record_first(view->root, "sites"); site; site = site->next)
        if (rs_record_has(site, "is_placed"))
            RS_TRY(add_site_map(view, risk, site));
    return RS_OK;
}
