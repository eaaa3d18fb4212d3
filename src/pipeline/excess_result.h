/// What the excess-risk test found, kept until it is written. The job's pool owns all of it.
#ifndef RS_PIPELINE_EXCESS_RESULT_H
#define RS_PIPELINE_EXCESS_RESULT_H

#include "pipeline/job.h"
#include "stats/excess/envelope.h"
#include "stats/excess/k_study.h"
#include "stats/excess/verdicts.h"

/// Rates are per metre here, and per km in the layers.
typedef struct rs_excess {
    const rs_graph *graph;

    size_t term_count;
    const char **term_names;
    double *estimates, *std_errors;
    rs_verdict *verdicts;
    rs_clusters clusters; ///< Zero for the Poisson model.
    bool too_clustered;   ///< For the Poisson model, by the K function.

    double k_step;
    rs_k_curve k_observed, k_fitted;

    double spacing;
    size_t location_count;
    rs_piece *locations; ///< Each is tested at its middle.
    float *observed;
    rs_envelope envelope;
} rs_excess;

static inline bool rs_excess_is_significant(const rs_excess *excess, size_t location) {
    return excess->observed[location] > excess->envelope.upper[location];
}

/// The table `model`.
rs_layer rs_excess_model_layer(const rs_excess *excess);

/// Adds the summary's lines and facts.
void rs_excess_summarise(const rs_job *job);

#endif
