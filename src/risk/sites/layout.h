/// What sites are found from: the streets, and what the input says of their roads.
#ifndef RS_RISK_SITES_LAYOUT_H
#define RS_RISK_SITES_LAYOUT_H

#include "network/roads.h"
#include "risk/streets.h"

typedef struct {
    const rs_streets *streets;
    const rs_roads *roads;
} rs_layout;

/// The road at the start of `arc`.
static inline uint32_t rs_arc_road(const rs_graph *graph, const rs_arc *arc) {
    const rs_edge *edge = &graph->edges[arc->edge];
    return graph->rows[arc->backwards ? edge->last - 1 : edge->first];
}

static inline bool rs_road_is(const rs_roads *roads, uint32_t row, unsigned form) {
    return roads->forms && roads->forms[row] & form;
}

static inline bool rs_roads_are_level(const rs_roads *roads, uint32_t one, uint32_t other) {
    return !roads->levels || roads->levels[one] == roads->levels[other];
}

#endif
