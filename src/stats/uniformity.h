/// A test against a uniform Poisson pattern, cheap enough for every zone of every run.
///
/// A zone is unrolled onto 0..1 along a Hilbert curve, so that equal intervals hold equal amounts
/// of it and each is compact. Uniform accidents are then uniform there, whatever the zone's shape.
#ifndef RS_STATS_UNIFORMITY_H
#define RS_STATS_UNIFORMITY_H

#include "network/graph.h"

/// Unrolls each zone's roads, giving every location its position.
rs_status rs_unroll_network(const rs_graph *graph, size_t zone_count, const rs_location *locations,
                            size_t count, double *positions, rs_context *context);

/// The chi-squared p-value of the counts in intervals that expect four accidents each.
rs_status rs_uniformity_test(const double *positions, size_t count, double *p, rs_context *context);

#endif
