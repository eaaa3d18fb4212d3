/// Fits the size and radius of Matérn clusters by minimum contrast.
#ifndef RS_STATS_EXCESS_CLUSTER_FIT_H
#define RS_STATS_EXCESS_CLUSTER_FIT_H

#include "stats/excess/k_study.h"

typedef struct {
    rs_clusters best;
    rs_clusters low, high; ///< The range searched. An optimum on its edge equals one of them.
    rs_k_curve curve;      ///< The mean K at `best`.
} rs_cluster_fit;

/// Fits whatever is NaN in `given`.
rs_status rs_clusters_fit(const rs_k_study *study, rs_clusters given, rs_cluster_fit *fit,
                          rs_context *context);

#endif
