/// Finds which points of a set of lines are the same vertex.
#ifndef RS_NETWORK_VERTICES_H
#define RS_NETWORK_VERTICES_H

#include "network/lines.h"

/// A segment as seen from one of its ends.
typedef struct {
    uint32_t vertex; ///< The other end.
    uint32_t line;
} rs_link;

/// Vertices are numbered along a Hilbert curve, and a vertex's links by their other end, so that
/// nothing depends on the order or direction of the lines. Of equal segments, the one of the
/// lowest zone and then row is kept.
typedef struct {
    uint32_t count, link_count;
    rs_xy *points;
    uint32_t *of_point;   ///< Per point of the lines: its vertex.
    uint32_t *first_link; ///< Vertex v has the links from `first_link[v]` to `first_link[v + 1]`.
    rs_link *links;
} rs_vertices;

/// Returns false when out of memory.
bool rs_vertices_find(const rs_lines *lines, int threads, rs_pool *pool, rs_vertices *vertices);

static inline uint32_t rs_vertices_degree(const rs_vertices *vertices, uint32_t vertex) {
    return vertices->first_link[vertex + 1] - vertices->first_link[vertex];
}

#endif
