/// Streets as a driver sees them: edges chained straight on through junctions, whatever the names.
#ifndef RS_RISK_STREETS_H
#define RS_RISK_STREETS_H

#include "risk/cells.h"

/// Every cell lies on one street. Street s runs through `order[first[s]]` up to
/// `order[first[s + 1]]`, and an index into `order` is called a step.
typedef struct {
    rs_pool pool;
    const rs_cells *cells;
    uint32_t count;
    uint32_t *first, *order;
    uint32_t *place_at; ///< Per step.
    uint32_t *of_edge;
    uint32_t *step_of_edge; ///< The first step that lies on it.
    double *lengths;
} rs_streets;

rs_status rs_streets_trace(const rs_cells *cells, rs_streets *streets, rs_context *context);
void rs_streets_free(rs_streets *streets);

static inline uint32_t rs_street_of(const rs_streets *streets, uint32_t cell) {
    return streets->of_edge[streets->cells->spans.items[cell].edge];
}

/// An end of an edge is twice the edge, plus 1 for its `to` end. This is the one `arc` leaves from.
static inline uint32_t rs_arc_end(const rs_arc *arc) {
    return 2 * (uint32_t)arc->edge + arc->backwards;
}

/// The unit vector along which `arc` leaves its node.
rs_xy rs_arc_heading(const rs_graph *graph, const rs_arc *arc);

uint32_t rs_streets_step(const rs_streets *streets, uint32_t cell);

/// Per cell: the sum of `values` (per place) over the other places of its street, each weighted by
/// exp(-distance / `scale`). Unless NULL, `lengths` gets the street's length weighted likewise.
/// Both must be zero on entry.
void rs_streets_smooth(const rs_streets *streets, const float *values, double scale, float *sums,
                       float *lengths, int threads);

#endif
