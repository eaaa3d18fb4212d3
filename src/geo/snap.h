/// Finds the nearest place on the network.
#ifndef RS_GEO_SNAP_H
#define RS_GEO_SNAP_H

#include "geo/segment_index.h"

/// The place on a segment that is nearest to some point.
typedef struct {
    uint32_t edge, segment; ///< The edge is RS_NONE where there is no such place.
    double share;           ///< Of the way along the segment.
    double distance;        ///< Infinite where there is none.
} rs_foot;

#define RS_NO_FOOT ((rs_foot){RS_NONE, RS_NONE, 0, INFINITY})

static inline rs_xy rs_foot_point(const rs_graph *graph, rs_foot foot) {
    return rs_xy_between(graph->points[foot.segment], graph->points[foot.segment + 1], foot.share);
}

static inline rs_foot rs_foot_on(const rs_graph *graph, uint32_t edge, uint32_t segment,
                                 rs_xy point) {
    rs_foot foot = {edge, segment,
                    rs_xy_project(graph->points[segment], graph->points[segment + 1], point), 0};
    foot.distance = rs_xy_distance(point, rs_foot_point(graph, foot));
    return foot;
}

/// Ties go to the lowest edge and offset.
static inline bool rs_foot_is_nearer(rs_foot a, rs_foot b) {
    return a.distance < b.distance || (a.distance == b.distance && a.segment < b.segment);
}

rs_location rs_foot_location(const rs_graph *graph, rs_foot foot);

/// Takes the roads whose `flags[row] & mask` is `wanted`, or all when `flags` is NULL.
typedef struct {
    const uint8_t *flags;
    uint8_t mask, wanted;
} rs_road_filter;

/// The nearest place within `reach` on the roads that pass the filter.
rs_foot rs_snap(const rs_segment_index *index, rs_xy point, double reach, rs_road_filter filter);

#endif
