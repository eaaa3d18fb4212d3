/// The whole network once, in short stretches that each lie on one edge and one road.
#ifndef RS_NETWORK_PIECES_H
#define RS_NETWORK_PIECES_H

#include "network/graph.h"

typedef struct {
    uint32_t edge;
    uint32_t row;      ///< The road that it lies on.
    double start, end; ///< Offsets on the edge; `end` exceeds `start`.
} rs_piece;

/// In order of edge and offset. Edge e has the pieces from `first[e]` up to `first[e + 1]`.
typedef struct {
    rs_pool pool;
    size_t count;
    rs_piece *items;
    uint32_t *first;
} rs_pieces;

void rs_pieces_free(rs_pieces *pieces);

/// The piece under `location`.
uint32_t rs_pieces_find(const rs_pieces *pieces, rs_location location);

static inline double rs_piece_length(const rs_piece *piece) {
    return piece->end - piece->start;
}

static inline rs_location rs_piece_middle(const rs_piece *piece) {
    return (rs_location){piece->edge, (piece->start + piece->end) / 2};
}

#endif
