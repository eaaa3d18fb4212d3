/// Finds where lines share a vertex, and splits them there into strands.
#ifndef RS_NETWORK_STRANDS_H
#define RS_NETWORK_STRANDS_H

#include "network/lines.h"

/// Part of a line between two joints: vertices where a line ends or more than one passes. Strand s
/// has the ends 2s and 2s + 1.
typedef struct {
    uint32_t points[2], joints[2];
    uint32_t row;
} rs_strand;

/// A joint lists its strands' ends by the position of their next point, so that nothing depends on
/// the order or direction of the lines. Of equal segments it lists that of the lowest row.
typedef struct {
    uint32_t count, joint_count;
    rs_strand *items;
    uint32_t *first_end; ///< Joint j has the ends from `first_end[j]` up to `first_end[j + 1]`.
    uint32_t *ends;
} rs_strands;

/// Returns false when out of memory.
bool rs_strands_find(const rs_lines *lines, int threads, rs_pool *pool, rs_strands *strands);

static inline uint32_t rs_strands_degree(const rs_strands *strands, uint32_t joint) {
    return strands->first_end[joint + 1] - strands->first_end[joint];
}

#endif
