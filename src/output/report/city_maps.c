// The large maps. Each table is read once, and drawn on every map that shows it.
#include "output/blob.h"
#include "output/report/parts.h"
#include "output/report/picture.h"
#include "output/view/focus.h"

#define MM_PER_UNIT 0.18 // As printed.

enum {
    RISK,
    INTENSITY,
    CLASSES,
    EXCESS,
    MAP_COUNT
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
    rs_pen classes[MOST_CLASS_LEVELS], significant;
    rs_decoder decoder;
} atlas;

static void atlas_free(atlas *all) {
    rs_decoder_free(&all->decoder);
    rs_pool_free(&all->pool);
}

/// A width for street scale, in mm, as map units. It shrinks as in zoom.qml.
static double zoomed(const atlas *all, double width) {
    double scale = all->frame.metres_per_unit * 1000 / MM_PER_UNIT;
    return width * rs_clamp(1 - 0.67 * (log10(scale) - 3.6) / 1.7, 0.25, 1) / MM_PER_UNIT;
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
    double crowding = rs_clamp(130 / sqrt(rs_record_number(root, "used")), 0.5, 3.2);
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
    if (!start_map(all, CLASSES, "class_map"))
        return false;
    make_class_pens(all);
    return true;
}

static void draw(atlas *all, size_t which, rs_pen pen) {
    if (all->maps[which].record)
        rs_picture_draw(&all->maps[which].picture, pen, &all->decoder.shape);
}

static void draw_border(atlas *all, sqlite3_stmt *row) {
    (void)row;
    for (size_t which = 0; which < MAP_COUNT; which++)
        draw(all, which, all->maps[which].border);
}

static void draw_road(atlas *all, sqlite3_stmt *row) {
    size_t intensity = rs_grades_level(&all->grades->intensity, sqlite3_column_double(row, 1));
    size_t risk = rs_grades_level(&all->grades->risk, sqlite3_column_double(row, 2));
    for (size_t which = 0; which < MAP_COUNT; which++)
        draw(all, which, all->maps[which].roads[which == RISK ? risk : intensity]);
}

static void draw_accident(atlas *all, sqlite3_stmt *row) {
    draw(all, CLASSES, all->classes[sqlite3_column_int(row, 1)]);
}

static void draw_significant(atlas *all, sqlite3_stmt *row) {
    (void)row;
    draw(all, EXCESS, all->significant);
}

/// The query's first column is the geometry.
static rs_status draw_rows(atlas *all, const char *query, void (*drawer)(atlas *, sqlite3_stmt *)) {
    rs_context *context = all->view->context;
    RS_STATEMENT(rows);
    rs_status status = rs_view_prepare(all->view, query, all->area, &rows);
    for (size_t count = 1; rs_sql_next(rows, &status, context); count++) {
        RS_TRY(rs_decode_column(&all->decoder, rows, 0, context));
        drawer(all, rows);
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
    if (all->maps[RISK].record)
        RS_TRY(draw_rows(all, "road_shapes", draw_road));
    if (all->maps[EXCESS].record)
        RS_TRY(draw_rows(all, "significant_shapes", draw_significant));
    return store_pictures(all);
}

static rs_status add_maps(const rs_view *view, const rs_road_grades *grades, rs_viewport_plan plan,
                          rs_record *area) {
    RS_TRY(rs_view_values(view, "used_extent", area));
    rs_box whole = rs_record_box(area), focus = whole;
    RS_TRY(rs_focus_narrow(view, &focus));
    rs_record_set(area, "is_cropped", rs_integer(!rs_xy_equal(focus.low, whole.low)));
    plan.least_metres = grades->risk.count ? 400 : 0;
    RS_SCOPED(atlas_free) atlas all = {.view = view, .grades = grades, .area = area};
    all.frame = rs_viewport_fit(focus, &plan, area);
    if (!start_maps(&all))
        return rs_fail_memory(view->context);
    RS_TRY(draw_maps(&all));
    return rs_report_add_labels(view, &all.frame, area);
}

rs_status rs_report_add_city_maps(const rs_view *view, const rs_road_grades *grades) {
    static const rs_viewport_plan large = {
        .width = 1000, .least_height = 520, .most_height = 1040, .margin = 45};
    static const rs_viewport_plan small = {
        .width = 500, .least_height = 440, .most_height = 440, .margin = 20};
    if (rs_record_has(view->root, "used"))
        RS_TRY(add_maps(view, grades, large, rs_record_append(view->root, "city")));
    size_t most = (size_t)rs_record_number(view->root, "most_region_maps");
    rs_record *region = rs_record_first(view->root, "regions");
    for (size_t i = 0; i < most && region && rs_record_has(region, "accidents"); i++) {
        RS_TRY(add_maps(view, grades, small, region));
        if (rs_record_has(region, "has_hotspots"))
            RS_TRY(rs_view_list(view, "region_sites", region));
        region = region->next;
    }
    return RS_OK;
}
