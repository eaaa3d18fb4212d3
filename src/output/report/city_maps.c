// The large maps. Each table is read once, and drawn on every map that shows it.
#include "output/report/live_map.h"
#include "output/report/parts.h"
#include "output/report/picture.h"
#include "output/view/focus.h"
#include "output/view/grades.h"

#define MM_PER_UNIT 0.2 // As on a screen.
#define CORRIDOR_COLOUR "#fbd171"

enum {
    RISK,
    INTENSITY,
    CLASSES,
    EXCESS,
    MAP_COUNT
};

/// The layers of the live map, from the bottom.
enum {
    LIVE_CORRIDORS,
    LIVE_ROADS,
    LIVE_HOTSPOTS = LIVE_ROADS + RS_MOST_GRADES,
    LIVE_ACCIDENTS ///< One for each level of severity.
};

enum {
    MOST_CLASS_LEVELS = 5,
    ROWS_BETWEEN_CHECKS = 65536
};

typedef struct {
    rs_record *record; ///< NULL for a map that this file has nothing for.
    rs_picture picture;
    rs_pen border, roads[RS_MOST_GRADES];
} map;

typedef struct {
    const rs_view *view;
    const rs_road_grades *grades;
    rs_record *area; ///< The whole city, or one region of a merged file.
    rs_pool pool;
    rs_viewport frame;
    map maps[MAP_COUNT];
    rs_pen classes[MOST_CLASS_LEVELS], significant, corridor;
    rs_live_map live;
} atlas;

static void atlas_free(atlas *all) {
    rs_live_map_free(&all->live);
    rs_pool_free(&all->pool);
}

/// A width for street scale, in mm, as map units. It shrinks as in zoom.qml.
static double zoomed(const atlas *all, double width) {
    double scale = all->frame.metres_per_unit * 1000 / MM_PER_UNIT;
    return width * rs_clamp(1 - 0.67 * (log10(scale) - 3.6) / 1.7, 0.2, 1) / MM_PER_UNIT;
}

/// Roads are drawn in all of `grades`, or only in the lowest as a backdrop.
static bool start_map(atlas *all, size_t which, const char *name) {
    map *sheet = &all->maps[which];
    const rs_grades *grades = which == RISK ? &all->grades->risk : &all->grades->intensity;
    bool graded = which == RISK || which == INTENSITY;
    sheet->record = rs_record_append(all->area, name);
    if (!sheet->record || !rs_picture_start(&sheet->picture, &all->frame, &all->pool))
        return false;
    sheet->border = rs_picture_pen(&sheet->picture, "#e3d5b8", zoomed(all, 1.4));
    if (which == RISK)
        all->corridor = rs_picture_pen(&sheet->picture, CORRIDOR_COLOUR, zoomed(all, 4.2));
    for (size_t i = 0; i < grades->count; i++)
        sheet->roads[i] = graded || i == 0 ? rs_picture_pen(&sheet->picture, grades->colours[i],
                                                            zoomed(all, grades->widths[i]))
                                           : sheet->roads[0];
    if (graded)
        rs_grades_list(grades, sheet->record);
    rs_record_set(sheet->record, "shows_hotspots", rs_integer(which == RISK));
    return true;
}

static void make_class_pens(atlas *all) {
    const rs_record *root = all->view->root;
    double crowding = rs_clamp(100 / sqrt(rs_record_number(root, "used")), 0.5, 3.2);
    for (size_t level = 0; level < MOST_CLASS_LEVELS; level++)
        for (const rs_record *kind = rs_record_first(root, "dot_classes"); kind; kind = kind->next)
            if (rs_record_number(kind, "level") == (double)level)
                all->classes[level] =
                    rs_picture_pen(&all->maps[CLASSES].picture, rs_record_text(kind, "colour"),
                                   crowding * rs_record_number(kind, "size"));
}

static bool start_maps(atlas *all) {
    bool has_roads = all->grades->risk.count > 0;
    if (has_roads && !start_map(all, RISK, "risk_map"))
        return false;
    if (rs_record_has(all->area, "region")) // A region gets that one alone.
        return true;
    if (has_roads && !start_map(all, INTENSITY, "intensity_map"))
        return false;
    if (rs_record_has(all->area, "has_envelope")) {
        if (!start_map(all, EXCESS, "excess_map"))
            return false;
        all->significant = rs_picture_pen(&all->maps[EXCESS].picture, "#6a3d9a", zoomed(all, 2.4));
    }
    if (!rs_record_has(all->area, "shows_accidents"))
        return true;
    if (!start_map(all, CLASSES, "class_map"))
        return false;
    make_class_pens(all);
    return true;
}

static void add_live_layer(atlas *all, size_t which, const char *kind) {
    all->live.layers[which].record = rs_record_append(all->area, "live_layers");
    rs_record_set(all->live.layers[which].record, "kind", rs_text(kind));
}

static void start_live_layers(atlas *all) {
    static const char *const severities[] = {"other", "serious", "fatal"};
    const rs_grades *risk = &all->grades->risk;
    add_live_layer(all, LIVE_CORRIDORS, "corridors");
    for (size_t level = 0; level < risk->count; level++) {
        add_live_layer(all, LIVE_ROADS + level, "roads");
        rs_record *layer = all->live.layers[LIVE_ROADS + level].record;
        rs_record_set(layer, "colour", rs_text(risk->colours[level]));
        rs_record_set(layer, "stroke", rs_real(risk->widths[level]));
    }
    add_live_layer(all, LIVE_HOTSPOTS, "hotspots");
    for (size_t i = 0; rs_record_has(all->area, "shows_accidents") && i < RS_COUNT(severities); i++)
        add_live_layer(all, LIVE_ACCIDENTS + i, severities[i]);
}

static void draw(atlas *all, size_t which, rs_pen pen, const rs_shapes *row) {
    if (all->maps[which].record)
        rs_picture_draw(&all->maps[which].picture, pen, &row->decoder.shape);
}

static void draw_border(atlas *all, const rs_shapes *row) {
    for (size_t which = 0; which < MAP_COUNT; which++)
        draw(all, which, all->maps[which].border, row);
}

static void draw_road(atlas *all, const rs_shapes *row) {
    const rs_road_grades *grades = all->grades;
    size_t intensity =
        rs_grades_level(&grades->intensity, sqlite3_column_double(row->statement, 1));
    size_t risk = rs_grades_level(&grades->risk, sqlite3_column_double(row->statement, 2));
    for (size_t which = 0; which < MAP_COUNT; which++)
        draw(all, which, all->maps[which].roads[which == RISK ? risk : intensity], row);
    rs_live_map_add(&all->live, LIVE_ROADS + risk, &row->decoder.shape);
}

static void draw_corridor(atlas *all, const rs_shapes *row) {
    draw(all, RISK, all->corridor, row);
    rs_live_map_add(&all->live, LIVE_CORRIDORS, &row->decoder.shape);
}

static void draw_hotspot(atlas *all, const rs_shapes *row) {
    rs_live_map_add(&all->live, LIVE_HOTSPOTS, &row->decoder.shape);
}

static void draw_accident(atlas *all, const rs_shapes *row) {
    draw(all, CLASSES, all->classes[sqlite3_column_int(row->statement, 1)], row);
    size_t severity = (size_t)sqlite3_column_int(row->statement, 2);
    if (severity > 0)
        rs_live_map_add(&all->live, LIVE_ACCIDENTS + severity - 1, &row->decoder.shape);
}

static void draw_significant(atlas *all, const rs_shapes *row) {
    draw(all, EXCESS, all->significant, row);
}

static rs_status draw_rows(atlas *all, const char *query,
                           void (*drawer)(atlas *, const rs_shapes *)) {
    rs_context *context = all->view->context;
    RS_SHAPES(rows);
    rs_status status = rs_view_prepare(all->view, query, all->area, &rows.statement);
    for (size_t count = 1; rs_shapes_next(&rows, &status, context); count++) {
        drawer(all, &rows);
        if (count % ROWS_BETWEEN_CHECKS == 0 && !rs_progress(context, 1))
            return rs_check_cancelled(context);
    }
    return status;
}

static rs_status store_pictures(const atlas *all) {
    for (const map *sheet = all->maps; sheet < all->maps + MAP_COUNT; sheet++)
        if (sheet->record && !rs_picture_store(&sheet->picture, sheet->record))
            return rs_fail_memory(all->view->context);
    return RS_OK;
}

static rs_status draw_maps(atlas *all) {
    RS_TRY(draw_rows(all, "border_shapes", draw_border));
    if (all->maps[CLASSES].record)
        RS_TRY(draw_rows(all, "accident_shapes", draw_accident));
    if (all->maps[RISK].record) {
        RS_TRY(draw_rows(all, "road_shapes", draw_road));
        RS_TRY(draw_rows(all, "corridor_shapes", draw_corridor));
    }
    if (all->maps[EXCESS].record)
        RS_TRY(draw_rows(all, "significant_shapes", draw_significant));
    return store_pictures(all);
}

static void set_live_place(atlas *all, rs_xy point, rs_record *record) {
    rs_xy at = rs_live_map_place(&all->live, point);
    if (isfinite(at.x) && isfinite(at.y))
        rs_record_set_place(record, at);
    rs_record_set(record, "is_placed", rs_integer(isfinite(at.x) && isfinite(at.y)));
}

/// The live map opens on the two `corners`, and has `pins` for the hotspots and the corridors.
static rs_status finish_live_map(atlas *all, rs_box focus) {
    RS_TRY(draw_rows(all, "hotspot_shapes", draw_hotspot));
    rs_live_map_store(&all->live, all->area);
    set_live_place(all, focus.low, rs_record_append(all->area, "corners"));
    set_live_place(all, focus.high, rs_record_append(all->area, "corners"));
    RS_TRY(rs_view_list(all->view, "pins", all->area));
    for (rs_record *pin = rs_record_first(all->area, "pins"); pin; pin = pin->next)
        set_live_place(
            all, (rs_xy){rs_record_number(pin, "easting"), rs_record_number(pin, "northing")}, pin);
    return RS_OK;
}

/// Only the map that is given a `globe` pans and zooms.
static rs_status add_maps(const rs_view *view, const rs_road_grades *grades, rs_viewport_plan plan,
                          const rs_globe *globe, rs_record *area) {
    RS_TRY(rs_view_values(view, "used_extent", area));
    rs_box whole = rs_record_box(area), focus = whole;
    RS_TRY(rs_focus_narrow(view, &focus));
    rs_record_set(area, "is_cropped", rs_integer(!rs_xy_equal(focus.low, whole.low)));
    plan.least_metres = grades->risk.count ? 400 : 0;
    RS_SCOPED(atlas_free)
    atlas all = {.view = view,
                 .grades = grades,
                 .area = area,
                 .live = {.globe = globe, .origin = focus.low}};
    all.frame = rs_viewport_fit(focus, &plan, area);
    RS_TRY(rs_view_values(view, "north", area));
    if (!start_maps(&all))
        return rs_fail_memory(view->context);
    bool is_live = globe && all.maps[RISK].record;
    if (is_live)
        start_live_layers(&all);
    RS_TRY(draw_maps(&all));
    if (is_live)
        RS_TRY(finish_live_map(&all, focus));
    return rs_report_add_labels(view, &all.frame, area);
}

rs_status rs_report_add_city_maps(const rs_view *view, const rs_globe *globe) {
    static const rs_viewport_plan large = {
        .width = 560, .least_height = 500, .most_height = 600, .margin = 20};
    static const rs_viewport_plan small = {
        .width = 500, .least_height = 440, .most_height = 440, .margin = 20};
    rs_road_grades grades;
    RS_TRY(rs_grades_find(view, &grades));
    if (rs_record_has(view->root, "used"))
        RS_TRY(add_maps(view, &grades, large, globe, rs_record_append(view->root, "city")));
    size_t most = (size_t)rs_record_number(view->root, "most_region_maps");
    rs_record *region = rs_record_first(view->root, "regions");
    for (size_t i = 0; i < most && region && rs_record_has(region, "accidents"); i++) {
        RS_TRY(add_maps(view, &grades, small, NULL, region));
        RS_TRY(rs_view_list(view, "region_sites", region));
        region = region->next;
    }
    return RS_OK;
}
