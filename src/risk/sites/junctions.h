/// Whole junctions: the nodes that an engineer would rebuild together. Accidents play no part.
#ifndef RS_RISK_SITES_JUNCTIONS_H
#define RS_RISK_SITES_JUNCTIONS_H

#include "base/sort.h"
#include "risk/sites/layout.h"

/// A junction's cells are the edges between its nodes, and the first 12 m of every other arm.
typedef struct {
    rs_pool pool;
    uint32_t count;
    uint32_t *of_node; ///< RS_NONE unless three arms or more meet there on one level.
    uint32_t *of_cell; ///< RS_NONE between junctions.
    rs_groups cells;
    rs_xy *centres; ///< The mean of its nodes.
    uint32_t *arms; ///< Edges that lead away from it.
    double *radii;  ///< From the centre to the farthest node.
} rs_junctions;

/// Free `junctions` after a failure too.
rs_status rs_junctions_find(const rs_layout *layout, rs_junctions *junctions, rs_context *context);
void rs_junctions_free(rs_junctions *junctions);

#endif
