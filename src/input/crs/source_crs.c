#include "input/crs/source_crs.h"

void rs_source_set_reference(rs_source *source, OGRSpatialReferenceH reference) {
    if (reference)
        OSRReference(reference);
    rs_reference_free(&source->reference);
    source->reference = reference;
}

bool rs_source_is_open(const rs_source *source, const rs_sample *sample) {
    return !source->reference ||
           (!source->reference_given &&
            (bool)OSRIsGeographic(source->reference) != rs_sample_could_be_degrees(sample));
}

rs_status rs_source_assume(rs_source *source, OGRSpatialReferenceH reference, const char *reason,
                           rs_context *context) {
    rs_phrase stated = rs_reference_label(source->reference);
    bool wrong = source->reference != NULL;
    rs_source_set_reference(source, reference);
    return rs_warn(context, "%s: %s%s, and was read as %s %s. Give --%s-crs to be sure.",
                   source->path, wrong ? "cannot be in its stated " : "has ", stated.text,
                   reference ? rs_reference_label(reference).text : "plain metres", reason,
                   rs_role_name(source->role));
}

rs_status rs_fail_apart(const rs_source *source, rs_box own, rs_frame *frame, rs_context *context) {
    // The other extent is shown in this source's coordinates where that can be done.
    OGRSpatialReferenceH shown =
        source->reference && frame->working ? source->reference : frame->native;
    rs_box box = frame->box;
    rs_xy corners[] = {box.low, box.high, {box.low.x, box.high.y}, {box.high.x, box.low.y}};
    RS_TRY(rs_frame_transform(frame, frame->working, shown, corners, 4, context));
    if (rs_xy_finite(corners[0]) && rs_xy_finite(corners[1]) && rs_xy_finite(corners[2]) &&
        rs_xy_finite(corners[3]))
        box = rs_box_of(corners, 4);
    else
        shown = frame->working;
    const char *role = rs_role_name(source->role), *others = frame->roads ? "roads" : "accidents";
    return rs_fail(context, RS_ERROR_DATA,
                   "%s: the %s and the %s do not overlap.\n  The %s span %s (%s).\n"
                   "  The %s span %s (%s).\n"
                   "  Check that they are of one place, or give the right CRS with --%s-crs.",
                   source->path, role, others, role, rs_box_label(own).text,
                   rs_reference_label(source->reference).text, others, rs_box_label(box).text,
                   rs_reference_label(shown).text, frame->working ? role : others);
}
