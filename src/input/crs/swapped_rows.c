#include "input/crs/swapped_rows.h"

rs_status rs_frame_box_in(rs_frame *frame, OGRSpatialReferenceH reference, rs_box *box,
                          rs_context *context) {
    rs_box own = rs_box_widen(frame->box, frame->reach);
    rs_xy corners[] = {own.low, own.high, {own.low.x, own.high.y}, {own.high.x, own.low.y}};
    RS_TRY(rs_frame_transform(frame, frame->working, reference, corners, 4, context));
    bool moved = true;
    for (size_t i = 0; i < RS_COUNT(corners); i++)
        moved &= rs_xy_finite(corners[i]);
    *box = moved ? rs_box_of(corners, RS_COUNT(corners)) : rs_box_empty();
    return RS_OK;
}

static rs_xy turned(rs_xy point) {
    return (rs_xy){point.y, point.x};
}

rs_status rs_mend_swapped_rows(rs_source *source, rs_frame *frame, rs_context *context) {
    rs_box box;
    RS_TRY(rs_frame_box_in(frame, source->reference, &box, context));
    rs_box mirror = {turned(box.low), turned(box.high)};
    rs_box around = rs_box_widen(box, rs_xy_distance(box.low, box.high));
    if (!(box.low.x <= box.high.x) || rs_boxes_meet(around, mirror))
        return RS_OK;
    size_t stated = 0, local = 0, swapped = 0, count = source->fields.row_count;
    for (const rs_xy *point = source->points; point < source->points + count; point++) {
        stated += rs_xy_finite(*point) && !rs_xy_equal(*point, (rs_xy){0});
        local += rs_box_holds(around, *point) || rs_box_holds(around, turned(*point));
        swapped += rs_box_holds(mirror, *point);
    }
    // In a national file, the mirror image of one town may be another.
    if (swapped == 0 || 5 * local < 4 * stated)
        return RS_OK;
    for (rs_xy *point = source->points; point < source->points + count; point++)
        if (rs_box_holds(mirror, *point))
            *point = turned(*point);
    return rs_warn(context,
                   "%s: the two coordinates of %s of %s rows are swapped, and were read the other "
                   "way round.",
                   source->path, rs_grouped((double)swapped).text, rs_grouped((double)count).text);
}
