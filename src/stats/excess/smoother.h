/// The kernel intensity of many patterns at the same locations, in single precision.
#ifndef RS_STATS_EXCESS_SMOOTHER_H
#define RS_STATS_EXCESS_SMOOTHER_H

#include "stats/excess/stencils.h"

/// Read-only once built. A pattern is spread on a field of `field_size` floats, from which the
/// locations gather.
typedef struct {
    rs_pool pool;
    rs_stencils stencils;
    size_t field_size;
    float *weights; ///< A row of the stencil for each phase, with a row of zeros on either side.
    float *road;    ///< The field of the roads themselves.
    bool diggle;
    rs_stencil *locations;
    float *scales; ///< Per location: what makes its gathered sum a rate per metre.
} rs_smoother;

/// `locations` lie on the roads. Without `diggle` the correction is the uniform one.
rs_status rs_smoother_build(const rs_graph *graph, double bandwidth, bool diggle,
                            const rs_xy *locations, size_t count, rs_smoother *smoother,
                            rs_context *context);
void rs_smoother_free(rs_smoother *smoother);

/// A field of zeros, aligned for speed. NULL when the pool fails.
float *rs_smoother_field(const rs_smoother *smoother, rs_pool *pool);

/// Makes `field` that of `count` points, which rs_stencils_find has placed.
void rs_smoother_spread(const rs_smoother *smoother, const rs_stencil *points, size_t count,
                        float *field);

/// The intensities of `field` at `count` locations from `first`.
void rs_smoother_gather(const rs_smoother *smoother, const float *field, size_t first, size_t count,
                        float *values);

#endif
