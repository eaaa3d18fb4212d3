/// Decides where the roads are cut into pieces.
#ifndef RS_NETWORK_PIECE_PLAN_H
#define RS_NETWORK_PIECE_PLAN_H

#include "network/pieces.h"

typedef struct {
    double longest;       ///< No piece is longer; may be infinite.
    const bool *varying;  ///< Per edge: whether the kernel intensity varies along it.
    double longest_there; ///< No piece of such an edge is longer.
} rs_piece_limits;

/// `sites` are the accidents, in order of edge and offset.
rs_status rs_pieces_plan(const rs_graph *graph, const rs_site *sites, size_t site_count,
                         const rs_piece_limits *limits, rs_pieces *pieces, rs_context *context);

#endif
