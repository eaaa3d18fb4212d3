/// The part of the world that a map shows, and where things fall on it.
#ifndef RS_OUTPUT_REPORT_VIEWPORT_H
#define RS_OUTPUT_REPORT_VIEWPORT_H

#include "output/layer.h"
#include "output/view/view.h"

/// Map units run right and down from the top left corner, as in SVG.
typedef struct {
    rs_box world;
    rs_xy size;
    double metres_per_unit;
} rs_viewport;

typedef struct {
    double width, least_height, most_height;
    double margin;       ///< Kept free on each side, in map units.
    double least_metres; ///< Across the map.
} rs_viewport_plan;

/// Centres `subject`, and gives `map` its `width`, `height`, scale bar and box.
rs_viewport rs_viewport_fit(rs_box subject, const rs_viewport_plan *plan, rs_record *map);

static inline rs_xy rs_viewport_place(const rs_viewport *frame, rs_xy point) {
    const rs_box *world = &frame->world;
    return (rs_xy){(point.x - world->low.x) / (world->high.x - world->low.x) * frame->size.x,
                   (world->high.y - point.y) / (world->high.y - world->low.y) * frame->size.y};
}

/// Appends the lines of `shape` as SVG path data.
void rs_viewport_trace(const rs_viewport *frame, const rs_shape *shape, rs_buffer *path);

/// Sets `x` and `y`, to a tenth of a unit.
void rs_record_set_place(rs_record *record, rs_xy place);

/// Moves the text of `buffer` into the record, and empties it.
void rs_record_take_text(rs_record *record, const char *name, rs_buffer *buffer);

/// The largest of 1, 2 and 5 times a power of ten that is at most `value`.
double rs_round_step(double value);

#endif
