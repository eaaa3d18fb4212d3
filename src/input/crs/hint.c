#include "input/crs/hint.h"

#include <stdio.h>

#include "input/crs/registry.h"
#include "input/crs/source_crs.h"

/// The best score of any pair of coordinates in this system, or 0. `extents` are the pairs'.
static rs_status score_system(const rs_crs_trial *self, OGRSpatialReferenceH system,
                              const rs_box *extents, double *score) {
    const rs_frame *frame = self->frame;
    rs_xy centre =
        rs_point_moved(rs_xy_between(frame->box.low, frame->box.high, 0.5), frame->working, system);
    double radius =
        rs_xy_distance(frame->box.low, frame->box.high) / OSRGetLinearUnits(system, NULL);
    *score = 0;
    for (size_t i = 0; i < 2 || i < 2 * self->source->choices.count; i++) {
        rs_crs_reading way = {.choice = i / 2, .reference = system, .swapped = i % 2};
        if (!rs_box_holds(rs_box_widen(extents[way.choice], radius),
                          way.swapped ? (rs_xy){centre.y, centre.x} : centre))
            continue;
        RS_TRY(rs_trial_evaluate(self, &way));
        *score = rs_trial_stands_out(&way) ? rs_max(*score, way.score) : *score;
    }
    return RS_OK;
}

rs_status rs_fail_with_hint(const rs_crs_trial *self) {
    const double plainly_better = 1.02; // Of near equals, the registry's first is the usual one.
    const rs_source *source = self->source;
    rs_frame *frame = self->frame;
    rs_sample sample = rs_trial_sample(self, 0);
    rs_box shown = rs_sample_box(&sample, 0.02), extents[RS_MOST_CHOICES];
    if (source->reference || !frame->working || rs_sample_could_be_degrees(&sample))
        return rs_fail_apart(source, shown, frame, self->context);
    for (size_t choice = 0; choice == 0 || choice < source->choices.count; choice++) {
        sample = rs_trial_sample(self, choice);
        extents[choice] = rs_sample_box(&sample, 0);
    }
    rs_xy centre = rs_xy_between(frame->box.low, frame->box.high, 0.5);
    RS_SCOPED(rs_registry_free)
    rs_registry systems =
        rs_registry_at(rs_point_moved(centre, frame->working, rs_frame_degrees(frame)), false);
    rs_phrase code = {""}, name = {""};
    for (double best = 0, score = 0; rs_registry_next(&systems);) {
        RS_TRY(rs_check_cancelled(self->context));
        RS_TRY(score_system(self, systems.reference, extents, &score));
        if (score <= plainly_better * best)
            continue;
        best = score;
        code = rs_reference_label(systems.reference);
        (void)snprintf(name.text, sizeof name.text, "%s", OSRGetName(systems.reference));
    }
    rs_status status = rs_fail_apart(source, shown, frame, self->context);
    if (status != RS_ERROR_DATA || !*code.text)
        return status;
    return rs_fail(self->context, status,
                   "%s\n  They fit the roads in %s. If that is their system, give --%s-crs %s.",
                   self->context->error, name.text, rs_role_name(source->role), code.text);
}
