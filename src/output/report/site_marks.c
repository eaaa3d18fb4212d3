// The accidents on a hotspot's map. Near ones of one severity share a mark, which gives their
// number, and the marks are moved apart until none covers another.
#include "output/report/parts.h"

#define JOINING_DISTANCE 24.0 // In map units, as are the radii.

enum {
    ELSEWHERE, ///< The levels of `site_accidents`.
    OTHER,
    SERIOUS,
    FATAL,
    MOST_MARKS_OF_A_LEVEL = 50,
    MOST_MARKS = FATAL * MOST_MARKS_OF_A_LEVEL
};

typedef struct {
    rs_xy at;
    int level;
    double count;
} mark;

typedef struct {
    mark items[MOST_MARKS];
    size_t count;
} mark_list;

static void add_accidents(mark_list *marks, mark more) {
    mark *nearest = NULL;
    size_t alike = 0;
    for (mark *known = marks->items; known < marks->items + marks->count; known++) {
        if (known->level != more.level)
            continue;
        alike++;
        if (!nearest || rs_xy_distance2(known->at, more.at) < rs_xy_distance2(nearest->at, more.at))
            nearest = known;
    }
    if (!nearest || (alike < MOST_MARKS_OF_A_LEVEL &&
                     rs_xy_distance(nearest->at, more.at) > JOINING_DISTANCE)) {
        marks->items[marks->count++] = more;
        return;
    }
    nearest->count += more.count;
    nearest->at = rs_xy_between(nearest->at, more.at, more.count / nearest->count);
}

static mark take_largest(mark_list *marks) {
    mark *largest = marks->items;
    for (mark *other = largest; other < marks->items + marks->count; other++)
        largest = other->count > largest->count ? other : largest;
    mark taken = *largest;
    *largest = marks->items[--marks->count];
    return taken;
}

static void place(mark one, rs_layout *layout, rs_record *site) {
    static const char *const shapes[] = {
        [OTHER] = "other", [SERIOUS] = "serious", [FATAL] = "fatal"};
    // The shapes of marks.html reach this far, for each unit of the circle's radius.
    static const double reaches[] = {[OTHER] = 1, [SERIOUS] = 1.2, [FATAL] = 1.3};
    double radius = one.count > 1 ? rs_min(6.5 + sqrt(one.count), 20) : 4.5;
    rs_disc disc = {one.at, reaches[one.level] * radius + 0.7};
    (void)rs_layout_take_near(layout, &disc, 0); // Without room, it still has to be shown.
    rs_record *item = rs_record_append(site, "marks");
    rs_record_set_place(item, disc.centre);
    rs_record_set(item, "shape", rs_text(shapes[one.level]));
    rs_record_set(item, "radius", rs_real(round(10 * radius) / 10));
    rs_record_set(item, "stack", one.count > 1 ? rs_real(one.count) : rs_null());
}

rs_status rs_report_add_marks(const rs_view *view, const rs_viewport *frame, rs_layout *layout,
                              rs_record *site) {
    mark_list marks = {0};
    rs_buffer dots = {0};
    RS_SHAPES(rows);
    rs_status status = rs_view_prepare(view, "site_accidents", site, &rows.statement);
    while (rs_shapes_next(&rows, &status, view->context)) {
        mark found = {rs_viewport_place(frame, rows.decoder.shape.points[0]),
                      sqlite3_column_int(rows.statement, 1),
                      sqlite3_column_double(rows.statement, 2)};
        if (found.level >= OTHER && found.level <= FATAL)
            add_accidents(&marks, found);
        else
            rs_buffer_print(&dots, "M%.0f %.0fh0", found.at.x, found.at.y);
    }
    rs_record_take_text(site, "dots", &dots);
    while (marks.count > 0)
        place(take_largest(&marks), layout, site);
    return status;
}
