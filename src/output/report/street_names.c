// Writes each street's name along it, near the hotspot, where it covers nothing else.
#include "output/report/parts.h"

// In map units, to suit results.css.
#define FONT_SIZE 11.0
#define BEST_DISTANCE 120.0 // From the middle of the map.
#define STEP 12.0
#define MOST_STRAY 10.0 // Of a name's ends from its street.
#define COST_OF_STRAYING 8.0

enum {
    MOST_NAMES = 14
};

typedef struct {
    rs_xy from, to;
} segment;

typedef struct {
    rs_pool pool;
    const char *name;
    bool names_the_site; ///< Such a name is shown even where it must leave its street.
    segment *segments;
    size_t count, capacity;
} street;

typedef struct {
    rs_band band;
    double angle, cost;
} position;

static void street_free(street *road) {
    rs_pool_free(&road->pool);
}

static double distance_to(const street *road, rs_xy point) {
    double least = INFINITY;
    for (const segment *part = road->segments; part < road->segments + road->count; part++) {
        double share = rs_xy_project(part->from, part->to, point);
        least = rs_min(least, rs_xy_distance2(rs_xy_between(part->from, part->to, share), point));
    }
    return sqrt(least);
}

static void consider(const street *road, const rs_layout *layout, rs_xy at, double angle,
                     position *best) {
    rs_xy middle = {layout->size.x / 2, layout->size.y / 2};
    position here = {rs_text_band(road->name, FONT_SIZE, at, angle), angle,
                     fabs(rs_xy_distance(at, middle) - BEST_DISTANCE)};
    if (here.cost >= best->cost || !rs_layout_is_free(layout, here.band))
        return;
    double stray = rs_max(distance_to(road, here.band.start), distance_to(road, here.band.end));
    here.cost += COST_OF_STRAYING * stray;
    if (here.cost < best->cost && (stray <= MOST_STRAY || road->names_the_site))
        *best = here;
}

static void consider_segment(const street *road, const rs_layout *layout, segment part,
                             position *best) {
    // Beside the street too, for one that is lined with accidents.
    static const double sides[] = {0, -2 * FONT_SIZE, 2 * FONT_SIZE, -3 * FONT_SIZE};
    double angle = atan((part.to.y - part.from.y) / (part.to.x - part.from.x));
    int steps = (int)rs_min(ceil(rs_xy_distance(part.from, part.to) / STEP), 1000);
    for (int i = 0; i < steps; i++) {
        rs_xy at = rs_xy_between(part.from, part.to, (i + 0.5) / steps);
        for (size_t s = 0; s < (road->names_the_site ? RS_COUNT(sides) : 1); s++)
            consider(road, layout,
                     (rs_xy){at.x - sides[s] * sin(angle), at.y + sides[s] * cos(angle)}, angle,
                     best);
    }
}

static bool place_name(const street *road, rs_layout *layout, rs_record *site) {
    position best = {.cost = INFINITY};
    for (size_t i = 0; road->name && i < road->count; i++)
        consider_segment(road, layout, road->segments[i], &best);
    if (isinf(best.cost))
        return false;
    rs_layout_take(layout, best.band);
    rs_record *item = rs_record_append(site, "streets");
    rs_record_set(item, "street", rs_text(road->name));
    rs_record_set(item, "angle", rs_real(round(best.angle * 180 / M_PI)));
    rs_record_set_place(item, rs_xy_between(best.band.start, best.band.end, 0.5));
    return true;
}

static void add_segments(street *road, const rs_viewport *frame, const rs_shape *line) {
    if (!RS_RESERVE(&road->pool, road->segments, road->capacity, road->count + line->point_count))
        return;
    for (size_t i = 1; i < line->point_count; i++)
        road->segments[road->count++] = (segment){rs_viewport_place(frame, line->points[i - 1]),
                                                  rs_viewport_place(frame, line->points[i])};
}

rs_status rs_report_add_street_names(const rs_view *view, const rs_viewport *frame,
                                     rs_layout *layout, rs_record *site) {
    RS_SCOPED(street_free) street road = {0};
    size_t placed = 0;
    RS_SHAPES(rows);
    rs_status status = rs_view_prepare(view, "site_streets", site, &rows.statement);
    while (placed < MOST_NAMES && rs_shapes_next(&rows, &status, view->context)) {
        const char *name = (const char *)sqlite3_column_text(rows.statement, 1);
        if (!name)
            return rs_fail_memory(view->context);
        if (!road.name || strcmp(name, road.name) != 0) {
            placed += place_name(&road, layout, site);
            road.name = rs_text_copy(site->pool, name);
            road.names_the_site = sqlite3_column_int(rows.statement, 2);
            road.count = 0;
        }
        add_segments(&road, frame, &rows.decoder.shape);
    }
    if (placed < MOST_NAMES)
        (void)place_name(&road, layout, site);
    return road.pool.failed ? rs_fail_memory(view->context) : status;
}
