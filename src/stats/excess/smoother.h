/// The kernel intensity of many patterns at the same locations, in single precision.
#ifndef RS_STATS_EXCESS_SMOOTHER_H
#define RS_STATS_EXCESS_SMOOTHER_H

#include "stats/excess/envelope.h"
#include "stats/excess/stencils.h"

/// Read-only once built. A pattern is spread on a field of `field_size` floats, from which the
/// locations gather.
typedef struct {
    rs_pool pool;
    rs_stencils stencils;
    size_t field_size;
    float (*weights)[RS_STENCIL_SIDE]; ///< Per phase.
    float *road;                       ///< The field of the roads themselves.
    bool diggle;
    rs_stencil *locations;
    float *scales; ///< Per location: what makes its gathered sum a rate per metre.
} rs_smoother;

/// `locations` lie on the roads. Without `diggle` the correction is the uniform one.
rs_status rs_smoother_build(const rs_graph *graph, double bandwidth, bool diggle,
                            const rs_xy *locations, size_t count, rs_smoother *smoother,
                            rs_context *context);
void rs_smoother_free(rs_smoother *smoother);

/// Adds `count` points on the roads to `field`.
void rs_smoother_spread(const rs_smoother *smoother, const rs_xy *points, size_t count,
                        float *field);

/// The intensities of RS_CURVE_LANES consecutive fields at `count` locations from `first`. Each
/// location's values start `stride` after the last one's.
void rs_smoother_gather(const rs_smoother *smoother, const float *fields, size_t first,
                        size_t count, float *values, size_t stride);

#endif
