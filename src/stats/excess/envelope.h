/// The one-sided IATSE envelope, from simulations that are never all in memory.
#ifndef RS_STATS_EXCESS_ENVELOPE_H
#define RS_STATS_EXCESS_ENVELOPE_H

#include "base/context.h"
#include "base/numeric.h"

enum {
    RS_CURVE_LANES = 8
};

typedef struct {
    size_t first, count;
} rs_location_range;

/// Simulated values at every location, made a block of simulations at a time. A block that is
/// asked for again must come out the same.
typedef struct {
    size_t location_count, simulation_count;
    size_t block; ///< The most simulations at a time; a multiple of RS_CURVE_LANES.
    /// Makes `count` simulations, from number `first`. Only `locations` will be evaluated.
    rs_status (*simulate)(void *data, size_t first, size_t count, rs_location_range locations,
                          rs_context *context);
    /// Writes their values at `count` locations, `block` apart. Any thread may call it.
    void (*evaluate)(const void *data, size_t first, size_t count, float *values);
    void *data;
} rs_curve_source;

/// A location is significant where its observed value exceeds `upper`.
typedef struct {
    double *upper, *mean; ///< Per location; the caller's memory.
    double rank;          ///< g
    double null_share;    ///< pi0
} rs_envelope;

/// Keeps about `memory` bytes of simulated values. Where that is too little, or a large share of
/// the locations is significant, it goes through the simulations again. The result is the same.
rs_status rs_envelope_find(const rs_curve_source *source, const float *observed, double fdr,
                           size_t memory, rs_envelope *envelope, rs_context *context);

#endif
