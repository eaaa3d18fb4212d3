/// Rebuilds a graph with more vertices and short links.
#ifndef RS_NETWORK_SPLICE_H
#define RS_NETWORK_SPLICE_H

#include "network/graph.h"

typedef struct {
    uint32_t segment; ///< The index of the point that starts it.
    rs_xy point;
} rs_new_vertex;

/// A zeroed splice is empty.
typedef struct {
    rs_lines links; ///< Its pool also owns `vertices`.
    rs_new_vertex *vertices;
    size_t count, capacity;
} rs_splice;

/// Failure is reported by rs_splice_apply.
void rs_splice_add_vertex(rs_splice *splice, uint32_t segment, rs_xy point);
void rs_splice_add_link(rs_splice *splice, rs_xy from, rs_xy to, uint32_t row);

/// Replaces `graph`, unless the splice is empty.
rs_status rs_splice_apply(rs_splice *splice, rs_graph *graph, rs_context *context);
void rs_splice_free(rs_splice *splice);

#endif
