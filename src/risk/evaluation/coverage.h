/// The road that a point, a line or a polygon stands for. Accidents play no part in it, so an
/// extent can neither hug a bad record nor follow what happened afterwards.
#ifndef RS_RISK_EVALUATION_COVERAGE_H
#define RS_RISK_EVALUATION_COVERAGE_H

#include "risk/evaluation/spans.h"
#include "risk/evaluation/treatment.h"
#include "risk/sites/footprint.h"

/// The network with its junctions. It points into itself, so it stays where it was made.
typedef struct {
    const rs_graph *graph;
    rs_segment_index index;
    rs_cells cells; ///< Short around the treatments' points, and long elsewhere.
    rs_streets streets;
    rs_layout layout;
    rs_junctions junctions;
    rs_footprint footprint;
} rs_survey;

/// Free `survey` after a failure too.
rs_status rs_survey_make(const rs_graph *graph, const rs_roads *roads,
                         const rs_treatments *treatments, double snap_distance, rs_survey *survey,
                         rs_context *context);
void rs_survey_free(rs_survey *survey);

typedef struct {
    double radius;        ///< Around a point; NaN for its whole site.
    double snap_distance; ///< The farthest that a point or a line may lie from its road.
} rs_cover_rules;

/// The treatment's tidy road, from `pool`; empty when there is none near.
rs_spans rs_cover_treatment(rs_survey *survey, const rs_treatments *treatments,
                            const rs_treatment *treatment, rs_cover_rules rules, rs_pool *pool);

/// Adds the road within `radius` of `centre`, and leaves `road` untidy.
void rs_cover_circle(const rs_survey *survey, rs_xy centre, double radius, rs_spans *road,
                     rs_pool *pool);

#endif
