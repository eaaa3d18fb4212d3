/// How a site's accidents lie in time: whether it has changed, and how much sites change at all.
#ifndef RS_RISK_RECENCY_H
#define RS_RISK_RECENCY_H

#include "base/context.h"
#include "base/sort.h"

typedef struct {
    /// An accident at the start of the period counts exp(-fading) times as much as one at its end.
    double fading;
    /// The variance of the log of a site's rate from one period to the next.
    double drift;
    /// Per site: its count as it would be if the whole period had been like the present.
    double *present;
} rs_recency;

/// `accidents` lists each site's accidents. `days` has one for each of all `count` accidents, or is
/// NULL. `present` comes from `pool`.
rs_status rs_recency_measure(const rs_groups *accidents, size_t site_count, const int32_t *days,
                             size_t count, rs_recency *recency, rs_pool *pool, rs_context *context);

#endif
