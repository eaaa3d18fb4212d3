/// Sums of values near a point in the plane, on a grid that is stored only where it has any.
#ifndef RS_RISK_VICINITY_H
#define RS_RISK_VICINITY_H

#include "base/hash.h"

typedef struct {
    double spacing;
    rs_hash_table nodes;
    float *sums; ///< Per slot of `nodes`.
} rs_vicinity;

/// Has room for `point_count` points. Check `pool->failed` afterwards.
rs_vicinity rs_vicinity_new(double spacing, size_t point_count, rs_pool *pool);

void rs_vicinity_add(rs_vicinity *vicinity, rs_xy point, double value);

/// The values added within about one spacing of `point`, the nearer ones counting more, without
/// the value `own` that was added at `point` itself.
double rs_vicinity_sum(const rs_vicinity *vicinity, rs_xy point, double own);

#endif
