// A face is walked by taking the next arm clockwise at every node. A bridge only makes the walk
// long, and a long walk is no island.
#include "risk/sites/islands.h"

/// Metres around the largest roundabout that is rebuilt as one: a radius of about 70 m.
static const double longest_ring = 450;
/// 4 pi area / perimeter^2 of a ring. A square has 0.79, and an oval of 3 by 2 has 0.94.
static const double least_roundness = 0.87;
/// Metres around a triangle of named streets that is still too small to be built on.
static const double longest_triangle = 170;
/// The same where one side is a slip lane, by its tag or for want of a name.
static const double longest_slip_island = 280;

/// Rises with the angle of the arc's first segment, from 0 to 4, without trigonometry.
static double bearing_of(const rs_graph *graph, const rs_arc *arc) {
    const rs_edge *edge = &graph->edges[arc->edge];
    rs_xy a = graph->points[arc->backwards ? edge->last : edge->first];
    rs_xy b = graph->points[arc->backwards ? edge->last - 1 : edge->first + 1];
    double x = b.x - a.x, y = b.y - a.y, slant = x / rs_max(fabs(x) + fabs(y), 1e-12);
    return y >= 0 ? 1 - slant : 3 + slant;
}

/// Sets `onward[end]`, for each end of an edge at `node`, to the arc that a walk leaves by.
static void order_arms(const rs_graph *graph, uint32_t node, uint32_t *onward) {
    uint32_t first = graph->first_arc[node], degree = rs_graph_degree(graph, node);
    double bearings[RS_MOST_ARMS];
    for (uint32_t a = 0; a < degree && a < RS_MOST_ARMS; a++)
        bearings[a] = bearing_of(graph, &graph->arcs[first + a]);
    for (uint32_t a = 0; a < degree; a++) {
        uint32_t next = RS_NONE;
        double least = INFINITY;
        for (uint32_t b = 0; b < degree && degree <= RS_MOST_ARMS; b++) {
            double turn = bearings[a] - bearings[b];
            turn += turn > 0 ? 0 : 4;
            if (b != a && turn < least) {
                least = turn;
                next = first + b;
            }
        }
        onward[rs_arc_end(&graph->arcs[first + a])] = next;
    }
}

/// Twice the signed area that `arc` sweeps around `origin`.
static double swept_by(const rs_graph *graph, const rs_arc *arc, rs_xy origin) {
    const rs_edge *edge = &graph->edges[arc->edge];
    double sum = 0;
    for (const rs_xy *p = graph->points + edge->first; p < graph->points + edge->last; p++)
        sum +=
            (p[0].x - origin.x) * (p[1].y - origin.y) - (p[1].x - origin.x) * (p[0].y - origin.y);
    return arc->backwards ? -sum : sum;
}

/// Lists the arcs around the face to the left of `start`. Returns 0 for a face that is too large,
/// and unless `start` is its lowest arc, so that each face is found once.
static size_t walk_face(const rs_graph *graph, const uint32_t *onward, uint32_t start,
                        uint32_t *arcs) {
    double length = 0;
    size_t count = 0;
    for (uint32_t arc = start; arc != RS_NONE && arc >= start && count < RS_MOST_ISLAND_NODES;) {
        arcs[count++] = arc;
        length += graph->arcs[arc].length;
        arc = onward[rs_arc_end(&graph->arcs[arc]) ^ 1];
        if (length > longest_ring)
            return 0;
        if (arc == start)
            return count;
    }
    return 0;
}

static bool is_island(const rs_layout *layout, const uint32_t *arcs, size_t count,
                      rs_island *island) {
    const rs_graph *graph = layout->streets->cells->graph;
    rs_xy origin = graph->points[graph->edges[graph->arcs[arcs[0]].edge].first];
    double length = 0, area = 0;
    size_t named = 0;
    bool linked = false;
    island->count = 0;
    for (size_t i = 0; i < count; i++) {
        const rs_arc *arc = &graph->arcs[arcs[i]];
        uint32_t row = rs_arc_road(graph, arc);
        length += arc->length;
        area += swept_by(graph, arc, origin) / 2;
        named += layout->roads->names[row] != NULL;
        linked |= rs_road_is(layout->roads, row, RS_ROAD_LINK);
        if (rs_graph_degree(graph, arc->node) > 2)
            island->nodes[island->count++] = arc->node;
    }
    island->round = 4 * M_PI * area >= least_roundness * length * length;
    bool slip_lane = linked || (named > 0 && named < count);
    if (island->count < 2 || area <= 0)
        return false;
    return island->round || ((island->count <= 3 || linked) &&
                             length <= (slip_lane ? longest_slip_island : longest_triangle));
}

static bool island_at(const rs_layout *layout, const uint32_t *onward, uint32_t arc,
                      rs_island *island) {
    uint32_t arcs[RS_MOST_ISLAND_NODES];
    size_t count = walk_face(layout->streets->cells->graph, onward, arc, arcs);
    return count > 0 && is_island(layout, arcs, count, island);
}

bool rs_visit_islands(const rs_layout *layout, rs_island_visitor *visit, void *data, int threads) {
    RS_SCRATCH(scratch);
    const rs_graph *graph = layout->streets->cells->graph;
    uint32_t arc_count = 2 * graph->edge_count;
    uint32_t *onward = RS_NEW(&scratch, uint32_t, arc_count);
    bool *starts = RS_NEW(&scratch, bool, arc_count);
    if (scratch.failed)
        return false;
#pragma omp parallel num_threads(threads)
    {
        rs_island island;
#pragma omp for schedule(static)
        for (uint32_t node = 0; node < graph->node_count; node++)
            order_arms(graph, node, onward);
#pragma omp for schedule(static)
        for (uint32_t arc = 0; arc < arc_count; arc++)
            starts[arc] = island_at(layout, onward, arc, &island);
    }
    for (uint32_t arc = 0; arc < arc_count; arc++) {
        rs_island island;
        if (starts[arc] && island_at(layout, onward, arc, &island))
            visit(data, &island);
    }
    return true;
}
