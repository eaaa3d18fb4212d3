#include "geo/snap.h"

#include "geo/segment_index.h"

// Most accidents lie this close to a road, so the search starts small and widens.
#define FIRST_RADIUS 16.0

typedef struct {
    const rs_graph *graph;
    rs_xy point;
    double distance2, share;
    uint32_t edge, segment;
} nearest;

static void consider(void *data, uint32_t edge, uint32_t segment) {
    nearest *best = data;
    rs_xy a = best->graph->points[segment], b = best->graph->points[segment + 1];
    double share = rs_xy_project(a, b, best->point);
    double distance2 = rs_xy_distance2(best->point, rs_xy_between(a, b, share));
    if (distance2 < best->distance2 || (distance2 == best->distance2 && segment < best->segment))
        *best = (nearest){best->graph, best->point, distance2, share, edge, segment};
}

static nearest find_nearest(const rs_segment_index *index, rs_xy point, double reach) {
    nearest best = {.graph = index->graph, .point = point, .distance2 = INFINITY};
    if (!isfinite(point.x) || !isfinite(point.y))
        return best;
    double radius = rs_min(FIRST_RADIUS, reach);
    for (;;) {
        rs_segment_index_query(index, rs_box_widen((rs_box){point, point}, radius), consider,
                               &best);
        if (sqrt(best.distance2) <= radius || radius >= reach)
            return best;
        radius = rs_min(rs_min(4 * radius, sqrt(best.distance2)), reach);
    }
}

rs_status rs_snap(const rs_graph *graph, const rs_xy *points, size_t count, double reach,
                  rs_location *locations, double *distances, rs_context *context) {
    RS_SCOPED(rs_segment_index_free) rs_segment_index index = {0};
    RS_TRY(rs_segment_index_build(graph, &index, context));
#pragma omp parallel for num_threads(context->threads) schedule(dynamic, 256)
    for (size_t i = 0; i < count; i++) {
        if (!rs_progress_at(context, i, count))
            continue;
        nearest best = find_nearest(&index, points[i], reach);
        locations[i] = (rs_location){RS_NONE, 0};
        distances[i] = NAN;
        if (sqrt(best.distance2) <= reach) {
            double start = graph->along[best.segment], end = graph->along[best.segment + 1];
            double offset = best.share < 1 ? rs_min(start + (end - start) * best.share, end) : end;
            locations[i] = (rs_location){best.edge, offset};
            distances[i] = sqrt(best.distance2);
        }
    }
    return rs_segment_index_status(&index, context);
}
