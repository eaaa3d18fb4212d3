/// A before-and-after study of road works, from the treatments as read to their outcomes.
#ifndef RS_RISK_EVALUATION_STUDY_H
#define RS_RISK_EVALUATION_STUDY_H

#include "risk/evaluation/forecaster.h"

typedef struct {
    const rs_graph *graph;
    const rs_roads *roads;
    const rs_events *accidents; ///< With days.
    const bool *focus;          ///< Per accident, or NULL.
    const rs_treatments *treatments;
    const rs_window *windows; ///< Per treatment, where it has dates. A period may be empty.
    rs_cover_rules rules;
} rs_study_inputs;

/// On the treated road, on the untreated road next to it, and at untreated sites of like record.
typedef struct {
    rs_outcome treated, nearby, placebo;
} rs_findings;

typedef struct {
    const rs_treatment *treatment;
    rs_treatment_status status;
    rs_window window;
    rs_spans road, nearby;
    rs_xy centre;
    bool overlaps;
    rs_findings findings; ///< On all its road, whatever else was done there. It has no placebo.
} rs_case;

/// It points into itself, so it stays where it was made.
typedef struct {
    rs_pool pool;
    rs_survey survey;
    rs_units units;
    rs_history history;
    bool *spoiled; ///< Per unit: whether it touches any treatment or the road next to one.

    rs_case *cases; ///< By date, then place and type, whatever the order of the input.
    size_t count;
    rs_claims treated, beside; ///< The cases' `road` and `nearby`.

    /// Road that cases share counts once in a total, with the earliest of them.
    rs_findings all, *of_type;
    double drift; ///< The mean over the cases.
} rs_study;

/// Free `study` after a failure too.
rs_status rs_study_run(const rs_study_inputs *inputs, rs_study *study, rs_context *context);
void rs_study_free(rs_study *study);

/// The steps of rs_study_run. The first fills `cases` with their road, the claims and `spoiled`.
rs_status rs_study_lay_out(const rs_study_inputs *inputs, rs_study *study, rs_context *context);
rs_status rs_study_estimate(rs_study *study, rs_context *context);

#endif
