/// The road network in flat arrays. It is read-only once built, so threads may share it.
#ifndef RS_NETWORK_GRAPH_H
#define RS_NETWORK_GRAPH_H

#include "base/context.h"
#include "network/lines.h"

/// The road between two nodes, all in one zone. A ring has `from` equal to `to`.
typedef struct {
    uint32_t from, to;
    uint32_t first, last; ///< Its points, both included.
    uint32_t zone;
    double length; ///< Above 0.
} rs_edge;

/// An edge as seen from one of its ends.
typedef struct {
    uint32_t node;          ///< The other end.
    uint32_t edge : 30;     ///< The edge that it follows.
    uint32_t backwards : 1; ///< Set when it leaves from the edge's `to`.
    uint32_t on_border : 1; ///< Set when edges of several zones meet where it leaves from.
    double length;
} rs_arc;

/// Nodes are junctions, dead ends, zone borders and one point of each bare ring. Nodes and edges
/// are numbered along a Hilbert curve, whatever the order and direction of the input's lines.
typedef struct {
    rs_pool pool;
    uint32_t node_count, edge_count, point_count;
    double length;

    rs_edge *edges;
    rs_xy *points;
    double *along;  ///< Per point: its distance from the start of its edge.
    uint32_t *rows; ///< Per point: the road of the segment that starts (or, last, ends) there.

    uint32_t *first_arc; ///< Node n has the arcs from `first_arc[n]` up to `first_arc[n + 1]`.
    rs_arc *arcs;
} rs_graph;

/// A place on the network.
typedef struct {
    uint32_t edge;
    double offset; ///< From the edge's start, 0 to its length.
} rs_location;

/// Joins lines wherever they share a vertex, all in zone 0. A segment drawn twice counts once.
rs_status rs_graph_build(const rs_lines *lines, rs_graph *graph, rs_context *context);
/// Frees `graph` first, and `lines` after. It reports a failure of the lines' pool.
rs_status rs_graph_rebuild(rs_lines *lines, rs_graph *graph, rs_context *context);

/// For code that makes a graph: once the edges are listed, allocates the arrays of points and arcs;
/// and once the points are filled in, lists the arcs.
bool rs_graph_make_room(rs_graph *graph);
void rs_graph_link(rs_graph *graph, int threads);

void rs_graph_free(rs_graph *graph);

static inline uint32_t rs_graph_degree(const rs_graph *graph, uint32_t node) {
    return graph->first_arc[node + 1] - graph->first_arc[node];
}

/// The index of the point that starts the segment under `location`.
uint32_t rs_graph_segment(const rs_graph *graph, rs_location location);
rs_xy rs_graph_point(const rs_graph *graph, rs_location location);

/// Writes the line along `edge` from offset `start` to `end`, and returns its number of points:
/// at least 2 and at most the edge's own.
size_t rs_graph_trace(const rs_graph *graph, uint32_t edge, double start, double end, rs_xy *line);

/// The most points that any edge has.
size_t rs_graph_longest_trace(const rs_graph *graph);

typedef struct {
    uint32_t count;
    double largest_length;
} rs_components;

rs_status rs_graph_components(const rs_graph *graph, rs_components *components,
                              rs_context *context);

#endif
