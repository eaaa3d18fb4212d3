#include "input/placing.h"

#include "input/crs/source_crs.h"

static const rs_xy nowhere = {NAN, NAN};

/// `zero_is_a_place` where plain metres start at the data; elsewhere 0, 0 stands for no value.
static rs_row_status judge(rs_xy stated, rs_xy placed, bool degrees, bool zero_is_a_place) {
    if (isinf(stated.x) || isinf(stated.y))
        return RS_ROW_BAD_COORDINATES;
    bool zero = degrees ? stated.x == 0 && stated.y == 0
                        : rs_xy_equal(stated, (rs_xy){0}) && !zero_is_a_place;
    if (zero || isnan(stated.x) || isnan(stated.y))
        return RS_ROW_NO_COORDINATES;
    if (!isnan(placed.x))
        return RS_ROW_OK;
    return degrees && rs_could_be_degrees(stated) ? RS_ROW_TOO_FAR : RS_ROW_BAD_COORDINATES;
}

static rs_box box_without_zero(const rs_xy *points, size_t count) {
    rs_box box = rs_box_empty();
    for (size_t i = 0; i < count; i++)
        if (rs_xy_finite(points[i]) && !rs_xy_equal(points[i], (rs_xy){0}))
            box = rs_box_add(box, points[i]);
    return box;
}

static rs_status place_source(const rs_source *source, rs_frame *frame, rs_accidents *accidents,
                              rs_context *context) {
    size_t first = source->first_row, count = source->fields.row_count;
    rs_xy *points = accidents->points + first;
    for (size_t row = 0; row < count; row++)
        points[row] = accidents->stated_points[first + row] = source->points[row];
    RS_TRY(rs_frame_transform(frame, source->reference, frame->working, points, count, context));
    rs_box box = frame->roads ? frame->box : box_without_zero(points, count);
    bool zero_is_a_place = !frame->working && rs_box_holds(box, (rs_xy){0});
    bool degrees = source->reference && OSRIsGeographic(source->reference);
    bool any = false, any_inside = false;
    box = rs_box_widen(box, frame->reach);
    for (size_t row = 0; row < count; row++) {
        rs_row_status status = judge(source->points[row], points[row], degrees, zero_is_a_place);
        accidents->statuses[first + row] = (uint8_t)status;
        if (status != RS_ROW_OK)
            points[row] = nowhere;
        any |= status != RS_ROW_NO_COORDINATES && rs_xy_finite(source->points[row]);
        any_inside |= rs_box_holds(box, points[row]);
    }
    if (any_inside || !any || !frame->roads)
        return RS_OK;
    rs_sample sample = {0};
    rs_sample_add(&sample, source->points, count);
    return rs_fail_apart(source, rs_sample_box(&sample, 0.02), frame, context);
}

/// Without roads nothing else would stop a point on another continent from stretching every grid.
static rs_status set_strays_aside(const rs_input *input, rs_frame *frame, rs_accidents *accidents,
                                  rs_context *context) {
    rs_sample sample = {0};
    for (size_t row = 0; row < accidents->count; row++)
        rs_sample_add(&sample, &accidents->points[row], rs_input_keeps(input, row));
    rs_box core = rs_sample_drop_strays(&sample, false), box = rs_box_empty();
    size_t strays = 0;
    for (size_t row = 0; row < accidents->count; row++) {
        if (accidents->statuses[row] != RS_ROW_OK || !rs_input_keeps(input, row))
            continue;
        if (rs_box_holds(core, accidents->points[row])) {
            box = rs_box_add(box, accidents->points[row]);
        } else {
            accidents->statuses[row] = RS_ROW_TOO_FAR;
            strays++;
        }
    }
    if (!input->request.borrowed)
        frame->box = box;
    if (strays == 0)
        return RS_OK;
    return rs_warn(context, "%s: %s accidents lie over 1,000 km from the rest, and are not used.",
                   input->label, rs_grouped((double)strays).text);
}

rs_status rs_place_accidents(const rs_input *input, rs_frame *frame, rs_accidents *accidents,
                             rs_context *context) {
    accidents->fields = input->fields;
    accidents->count = input->fields.row_count;
    accidents->statuses = RS_NEW(&accidents->pool, uint8_t, accidents->count);
    accidents->points = RS_NEW(&accidents->pool, rs_xy, accidents->count);
    accidents->stated_points = RS_NEW(&accidents->pool, rs_xy, accidents->count);
    if (accidents->pool.failed)
        return rs_fail_memory(context);
    for (size_t i = 0; i < input->count; i++)
        RS_TRY(place_source(&input->sources[i], frame, accidents, context));
    return frame->roads ? RS_OK : set_strays_aside(input, frame, accidents, context);
}
