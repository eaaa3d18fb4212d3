/// Segmented regression of a curve that slopes and then levels off.
#ifndef RS_STATS_CHANGEPOINT_H
#define RS_STATS_CHANGEPOINT_H

#include "base/numeric.h"

/// The curve `level + slope * min(k - at, 0)`.
typedef struct {
    double at, level, slope;
} rs_changepoint;

/// The least-squares optimum for `values` at k = 1 to `count` > 0. O(count²).
rs_changepoint rs_changepoint_fit(const double *values, size_t count);

static inline double rs_changepoint_value(const rs_changepoint *fit, double k) {
    return fit->level + fit->slope * rs_min(k - fit->at, 0);
}

#endif
