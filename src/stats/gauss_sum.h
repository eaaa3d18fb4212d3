/// Sums of 2-D Gaussian kernels, in time and memory that follow the points and not their extent.
#ifndef RS_STATS_GAUSS_SUM_H
#define RS_STATS_GAUSS_SUM_H

#include "base/context.h"
#include "base/numeric.h"

typedef struct {
    size_t count;
    const rs_xy *points;
    const double *weights; ///< NULL for 1 each.
} rs_sources;

/// `sums[i]` is the weighted sum of the sources' kernels at `targets[i]`. Each kernel is right to
/// 0.1% out to four sigma, and is exactly 0 beyond nine. O(sources + targets).
rs_status rs_gauss_sum(const rs_sources *sources, double sigma, const rs_xy *targets,
                       size_t target_count, double *sums, rs_context *context);

#endif
