/// The geometrically corrected K function, from one bounded search per point.
#ifndef RS_STATS_EXCESS_K_FUNCTION_H
#define RS_STATS_EXCESS_K_FUNCTION_H

#include "network/search.h"

enum {
    RS_K_STEPS = 100
};

/// K at the distances 0, step, 2 step and so on.
typedef struct {
    double total[RS_K_STEPS];
    double within[RS_K_STEPS]; ///< The part of it that pairs from one cluster make.
} rs_k_curve;

void rs_k_curve_add(rs_k_curve *sum, const rs_k_curve *curve, double factor);

typedef struct {
    double offset;
    double weight; ///< 1 / rate
    uint32_t edge, cluster;
} rs_k_point;

/// Edge e has the points from `first[e]` up to `first[e + 1]`.
typedef struct {
    size_t count;
    rs_k_point *points;
    uint32_t *first;
    double weight; ///< Of all points.
} rs_k_pattern;

/// `rates` are per metre, and NULL for the plain K function. Without `clusters`, no two points
/// share one. False when the pool fails.
bool rs_k_pattern_new(const rs_graph *graph, const rs_location *locations, const double *rates,
                      const uint32_t *clusters, size_t count, rs_pool *pool, rs_k_pattern *pattern);

/// One thread's scratch.
typedef struct {
    rs_search search;
    double step;
    struct rs_k_change *changes;
    struct rs_k_band *bands;
    uint32_t *edges;
    size_t change_count, edge_count;
    uint64_t work; ///< Grows by about one for the time that a pair takes.
} rs_k_counter;

/// Check `pool->failed` afterwards.
rs_k_counter rs_k_counter_new(const rs_graph *graph, double step, rs_pool *pool);

/// K on one thread, from the pairs of at most `origins` points. It is exact when there are no more
/// points than that, and otherwise an unbiased estimate, from a systematic sample that starts at
/// `phase` (0 to 1) and takes each point in proportion to its weight.
rs_k_curve rs_k_sample(rs_k_counter *counter, const rs_k_pattern *pattern, size_t origins,
                       double phase);

/// The same on all threads.
rs_status rs_k_measure(const rs_graph *graph, const rs_k_pattern *pattern, double step,
                       size_t origins, rs_k_curve *curve, rs_context *context);

#endif
