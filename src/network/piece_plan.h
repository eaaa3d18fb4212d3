/// Decides where the roads are cut into pieces.
#ifndef RS_NETWORK_PIECE_PLAN_H
#define RS_NETWORK_PIECE_PLAN_H

#include "network/pieces.h"

typedef struct {
    double longest;       ///< No piece is longer; may be infinite.
    const bool *varying;  ///< Per edge: whether the kernel intensity varies along it.
    double longest_there; ///< No piece of such an edge is longer.
} rs_piece_limits;

/// Cuts `spans`, which cover the network in order, wherever the road changes and then evenly down
/// to the limits. A span's ends stay exactly as they are.
rs_status rs_pieces_plan(const rs_graph *graph, const rs_piece *spans, size_t span_count,
                         const rs_piece_limits *limits, rs_pieces *pieces, rs_context *context);

#endif
