/// Any part of the network, exactly: intervals on edges.
#ifndef RS_RISK_EVALUATION_SPANS_H
#define RS_RISK_EVALUATION_SPANS_H

#include "base/sort.h"
#include "network/graph.h"

/// It holds its start and not its end, so spans that touch share no accident.
typedef struct {
    uint32_t edge;
    double start, end;
} rs_span;

/// Tidy road is in order of edge and offset, and nothing in it touches.
typedef struct {
    rs_span *items;
    size_t count, capacity;
} rs_spans;

/// These leave a failure in the pool. An empty span is not added.
void rs_spans_add(rs_spans *spans, rs_span span, rs_pool *pool);
rs_spans rs_spans_copy(const rs_spans *spans, rs_pool *pool);

/// Sorts the spans, and joins those on one edge that are at most `gap` metres apart.
void rs_spans_tidy(rs_spans *spans, double gap);

double rs_spans_length(const rs_spans *spans);
rs_box rs_spans_box(const rs_spans *spans, const rs_graph *graph);

/// The road of several owners, for finding where it overlaps.
typedef struct {
    rs_span *spans;
    uint32_t *owners;
    rs_groups of_edge;
} rs_claims;

/// False when the pool fails.
bool rs_claims_index(const rs_spans *roads, size_t owner_count, const rs_graph *graph,
                     rs_pool *pool, rs_claims *claims);

/// The owners below `limit`, other than `self`, whose label is that of `self`.
typedef struct {
    uint32_t self, limit;
    const uint32_t *labels; ///< Per owner; NULL takes all alike.
} rs_rivals;

/// What the rivals leave of tidy `road`, from `pool`.
rs_spans rs_claims_subtract(const rs_claims *claims, const rs_spans *road, rs_rivals rivals,
                            rs_pool *pool);

#endif
