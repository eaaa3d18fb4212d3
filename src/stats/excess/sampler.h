/// Finds a place on weighted roads from a cumulative weight, in constant time.
#ifndef RS_STATS_EXCESS_SAMPLER_H
#define RS_STATS_EXCESS_SAMPLER_H

#include "network/graph.h"

/// A straight part of an edge.
typedef struct {
    rs_xy from, to;
    double start, end; ///< Offsets on the edge.
    double weight;
    uint32_t edge;
} rs_span;

/// The part of the segment that starts at point `segment` between two shares of the way along it,
/// weighted by its length.
rs_span rs_span_of(const rs_graph *graph, uint32_t edge, uint32_t segment, double from, double to);

typedef struct {
    const rs_span *spans;
    size_t count;
    double *before;  ///< Per span, and once more for the total: the weight of all before it.
    uint32_t *guide; ///< Per equal step of weight: a span at or before it.
    double steps_per_weight;
} rs_sampler;

/// Keeps `spans`, whose weights must sum to more than 0. Check `pool->failed` afterwards.
rs_sampler rs_sampler_new(const rs_span *spans, size_t count, rs_pool *pool);

static inline double rs_sampler_total(const rs_sampler *sampler) {
    return sampler->before[sampler->count];
}

typedef struct {
    const rs_span *span;
    double share; ///< Of the way along it.
} rs_draw;

static inline const uint32_t *rs_sampler_guide(const rs_sampler *sampler, double weight) {
    return &sampler->guide[(int64_t)(weight * sampler->steps_per_weight)];
}

/// Finds the places at `count` weights from 0 to the total. Dozens at a time are fastest.
void rs_sampler_find_all(const rs_sampler *sampler, const double *weights, size_t count,
                         rs_draw *draws);

static inline rs_xy rs_draw_point(rs_draw draw) {
    rs_xy from = draw.span->from, to = draw.span->to;
    return (rs_xy){from.x + (to.x - from.x) * draw.share, from.y + (to.y - from.y) * draw.share};
}

static inline rs_location rs_draw_location(rs_draw draw) {
    const rs_span *span = draw.span;
    return (rs_location){span->edge,
                         rs_min(span->start + (span->end - span->start) * draw.share, span->end)};
}

#endif
