/// What corridors are found from.
#ifndef RS_RISK_CORRIDORS_GROUND_H
#define RS_RISK_CORRIDORS_GROUND_H

#include "risk/sites/carriageways.h"
#include "risk/sites/junctions.h"

/// Metres along the street. A shorter scheme is a site, and a longer one is built in stages.
#define RS_SHORTEST_CORRIDOR 400.0
#define RS_LONGEST_CORRIDOR 3000.0

typedef struct {
    const rs_layout *layout;
    const rs_junctions *junctions;
    const rs_segment_index *index;
    const double *predicted; ///< Per cell.
    const bool *in_focus;    ///< Per accident; NULL when all are.
} rs_corridor_ground;

static inline const rs_cells *rs_ground_cells(const rs_corridor_ground *ground) {
    return ground->layout->streets->cells;
}

/// NULL for an unnamed road.
static inline const char *rs_ground_name(const rs_corridor_ground *ground, uint32_t cell) {
    return ground->layout->roads->names[rs_ground_cells(ground)->spans.items[cell].row];
}

static inline rs_xy rs_ground_point(const rs_corridor_ground *ground, uint32_t cell) {
    const rs_cells *cells = rs_ground_cells(ground);
    return rs_graph_point(cells->graph, rs_piece_middle(&cells->spans.items[cell]));
}

#endif
