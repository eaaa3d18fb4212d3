#include "geo/snap.h"

// Most accidents lie this close to a road, so the search starts small and widens.
#define FIRST_RADIUS 16.0

typedef struct {
    const rs_graph *graph;
    rs_road_filter filter;
    rs_xy point;
    rs_foot best;
} search;

static void consider(void *data, uint32_t edge, uint32_t segment) {
    search *self = data;
    rs_road_filter filter = self->filter;
    if (filter.flags && (filter.flags[self->graph->rows[segment]] & filter.mask) != filter.wanted)
        return;
    rs_foot foot = rs_foot_on(self->graph, edge, segment, self->point);
    if (rs_foot_is_nearer(foot, self->best))
        self->best = foot;
}

rs_foot rs_snap(const rs_segment_index *index, rs_xy point, double reach, rs_road_filter filter) {
    search self = {index->graph, filter, point, RS_NO_FOOT};
    if (!isfinite(point.x) || !isfinite(point.y))
        return self.best;
    double radius = rs_min(FIRST_RADIUS, reach);
    for (;;) {
        rs_segment_index_query(index, rs_box_widen((rs_box){point, point}, radius), consider,
                               &self);
        if (self.best.distance <= radius)
            return self.best;
        if (radius >= reach)
            return RS_NO_FOOT;
        radius = rs_min(rs_min(4 * radius, self.best.distance), reach);
    }
}

rs_location rs_foot_location(const rs_graph *graph, rs_foot foot) {
    if (foot.edge == RS_NONE)
        return (rs_location){RS_NONE, 0};
    double start = graph->along[foot.segment], end = graph->along[foot.segment + 1];
    return (rs_location){foot.edge,
                         foot.share < 1 ? rs_min(start + (end - start) * foot.share, end) : end};
}
