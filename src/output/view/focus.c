#include "output/view/focus.h"

#include "output/blob.h"

enum {
    SAMPLE_SIZE = 384,
    FEWEST_TO_TRUST = 20
};

#define MARGIN 0.025 // Of the diagonal, for what the sample missed.
#define LEAST_GAIN 1.2

rs_status rs_focus_narrow(const rs_view *view, rs_box *box) {
    // A sample could miss a whole small region.
    if (!rs_record_has(view->root, "has_zones") || rs_record_has(view->root, "merged"))
        return RS_OK;
    size_t row_count = rs_catalog_find(&view->catalog, "accidents")->row_count;
    RS_SCRATCH(scratch);
    rs_record *plan = rs_record_new(&scratch, view->root);
    rs_record_set(plan, "row_count", rs_count(row_count));
    rs_record_set(plan, "stride", rs_count(row_count / SAMPLE_SIZE + 1));

    RS_SCOPED(rs_decoder_free) rs_decoder decoder = {0};
    RS_STATEMENT(rows);
    rs_status status = rs_view_prepare(view, "focus_sample", plan, &rows);
    rs_box busy = rs_box_empty();
    size_t count = 0;
    for (; rs_sql_next(rows, &status, view->context); count++) {
        RS_TRY(rs_decode_column(&decoder, rows, 0, view->context));
        if (decoder.shape.point_count > 0)
            busy = rs_box_add(rs_box_add(busy, decoder.shape.box.low), decoder.shape.box.high);
    }
    double diagonal = rs_xy_distance(busy.low, busy.high);
    if (count >= FEWEST_TO_TRUST && diagonal > 0 &&
        LEAST_GAIN * diagonal < rs_xy_distance(box->low, box->high))
        *box = rs_box_widen(busy, MARGIN * diagonal);
    return status;
}
