/// The K function of the accidents, beside those of patterns simulated from their regression.
#ifndef RS_STATS_EXCESS_K_STUDY_H
#define RS_STATS_EXCESS_K_STUDY_H

#include "stats/excess/k_function.h"
#include "stats/excess/process.h"

typedef struct {
    const rs_graph *graph;
    const rs_design *design;
    const double *estimates;
    const rs_sampler *trend;

    // Set by rs_k_study_observe
    size_t accident_count;
    double step;
    rs_k_curve observed;
    size_t observed_origins; ///< Fewer than the accidents when all pairs would take too long.
    size_t simulated_origins;
} rs_k_study;

/// Chooses the distances and measures the accidents' K: plain when the rate is constant.
rs_status rs_k_study_observe(rs_k_study *study, const rs_location *locations, size_t count,
                             rs_context *context);

/// The mean K of `count` simulated patterns, each with the regression refitted.
rs_status rs_k_study_expect(const rs_k_study *study, rs_clusters clusters, size_t count,
                            rs_k_curve *mean, rs_context *context);

/// The mean K of Poisson patterns, and whether the observed K rises further above it than any of
/// theirs: a test at the 1% level.
rs_status rs_k_study_test_poisson(const rs_k_study *study, rs_k_curve *mean, bool *clustered,
                                  rs_context *context);

#endif
