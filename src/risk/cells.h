/// The roads in short cells, on which risk is estimated and hotspots are traced.
#ifndef RS_RISK_CELLS_H
#define RS_RISK_CELLS_H

#include "network/pieces.h"

enum {
    RS_MOST_ARMS = 16 ///< A node with more is a fault in the drawing, not a junction.
};

typedef enum {
    RS_CELL_LINK,
    RS_CELL_APPROACH, ///< Next to a junction's cell.
    RS_CELL_JUNCTION, ///< The first metres of one arm.
    RS_CELL_KINDS
} rs_cell_kind;

/// A place is a junction with all its arms' cells, or any other single cell. It goes by the index
/// of one of its cells, and arrays "per place" have one item per cell, used at those indexes.
typedef struct {
    rs_pool pool;
    const rs_graph *graph;
    rs_pieces spans; ///< The cells. One may span several roads; `row` is the one at its middle.
    uint8_t *kinds;  ///< Per cell.
    uint32_t *place; ///< Per cell.
    double *place_lengths;

    size_t accident_count;
    uint32_t *cell_of_accident;
    uint32_t *accidents;      ///< Per place.
    uint32_t *cell_accidents; ///< Per cell.
} rs_cells;

/// `locations` are the accidents, in order of edge and offset. Links are cut on a grid that does
/// not depend on them, and its empty slots are pooled ever more coarsely away from them.
rs_status rs_cells_cut(const rs_graph *graph, const rs_location *locations, size_t location_count,
                       rs_cells *cells, rs_context *context);
void rs_cells_free(rs_cells *cells);

static inline double rs_cell_length(const rs_cells *cells, uint32_t cell) {
    return rs_piece_length(&cells->spans.items[cell]);
}

static inline uint32_t rs_cell_zone(const rs_cells *cells, uint32_t cell) {
    return cells->graph->edges[cells->spans.items[cell].edge].zone;
}

/// The cell at the start of `arc`.
static inline uint32_t rs_arc_cell(const rs_cells *cells, const rs_arc *arc) {
    const uint32_t *first = cells->spans.first;
    return arc->backwards ? first[arc->edge + 1] - 1 : first[arc->edge];
}

/// The place of the junction that `cell` is part of or approaches; RS_NONE for a link.
uint32_t rs_cell_junction(const rs_cells *cells, uint32_t cell);

/// The node of a junction's cell.
uint32_t rs_cell_node(const rs_cells *cells, uint32_t cell);

typedef struct {
    const rs_arc *arcs;
    uint32_t count;
} rs_arms;

/// The arms of the junction that `cell` is part of; none for other kinds of cell.
rs_arms rs_cell_arms(const rs_cells *cells, uint32_t cell);

/// The second cell along `arc`, or RS_NONE.
static inline uint32_t rs_arc_second_cell(const rs_cells *cells, const rs_arc *arc) {
    const uint32_t *first = cells->spans.first + arc->edge;
    return first[1] - first[0] < 2 ? RS_NONE : arc->backwards ? first[1] - 2 : first[0] + 1;
}

/// The approach on one arm of a junction, or RS_NONE when the arm is too short for one.
static inline uint32_t rs_arc_approach(const rs_cells *cells, const rs_arc *arc) {
    uint32_t next = rs_arc_second_cell(cells, arc);
    return next != RS_NONE && cells->kinds[next] == RS_CELL_APPROACH ? next : RS_NONE;
}

static inline double rs_place_length(const rs_cells *cells, uint32_t place) {
    return cells->place_lengths[place];
}

static inline rs_xy rs_cell_point(const rs_cells *cells, uint32_t cell) {
    return rs_graph_point(cells->graph, rs_piece_middle(&cells->spans.items[cell]));
}

static inline rs_xy rs_node_point(const rs_graph *graph, uint32_t node) {
    const rs_arc *arc = &graph->arcs[graph->first_arc[node]];
    const rs_edge *edge = &graph->edges[arc->edge];
    return graph->points[arc->backwards ? edge->last : edge->first];
}

/// The junction's node, or the cell's middle.
rs_xy rs_place_point(const rs_cells *cells, uint32_t place);

#endif
